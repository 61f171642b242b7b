import type { EntityClass } from '@mikro-orm/core';
import type { Transaction } from './session.js';

/** Keeps a statement inside MariaDB's default packet of 16 MB, at three bytes a character. */
const MAX_STATEMENT_TEXT = 2_000_000;

/**
 * Writes the named properties of many rows in one statement (more, only for megabytes of text).
 * `insertMany` does the same through the ORM's change sets, at several times the cost per row.
 * With `id` among the properties the rows must exist, and are overwritten.
 */
export async function writeRows<Row extends object>(
  tx: Transaction,
  entity: EntityClass<Row>,
  names: readonly (keyof Row & string)[],
  rows: readonly Partial<Row>[],
): Promise<void> {
  const table = tx.tableOf(entity);
  const tuples = rows.map((row) => names.map((name) => table.stored(name, row[name])));
  const overwrite = names.some((name) => name === 'id');
  await insertTuples(tx, table.name, names.map(table.columnOf), tuples, { overwrite });
}

/** Of new rows that all have the same properties. */
export async function insertRows<Row extends object>(
  tx: Transaction,
  entity: EntityClass<Row>,
  rows: readonly Partial<Row>[],
): Promise<void> {
  if (rows[0]) await writeRows(tx, entity, Object.keys(rows[0]) as (keyof Row & string)[], rows);
}

/** As `writeRows`, for a table that has no entity. `overwrite` replaces rows that have the same key. */
export async function insertTuples(
  tx: Transaction,
  table: string,
  columns: string[],
  tuples: readonly unknown[][],
  { overwrite = false } = {},
): Promise<void> {
  const ending = overwrite ? overwriting(tx, columns) : '';
  let start = 0;
  let text = 0;
  for (const [index, tuple] of tuples.entries()) {
    for (const value of tuple) if (typeof value === 'string') text += value.length;
    if (text < MAX_STATEMENT_TEXT && index < tuples.length - 1) continue;
    await tx.run(`INSERT INTO ${table} (${columns.join(', ')}) VALUES ? ${ending}`, [
      tuples.slice(start, index + 1),
    ]);
    start = index + 1;
    text = 0;
  }
}

function overwriting({ dialect }: Transaction, columns: string[]): string {
  return dialect === 'mysql'
    ? `ON DUPLICATE KEY UPDATE ${columns.map((name) => `${name} = VALUES(${name})`).join(', ')}`
    : `ON CONFLICT DO UPDATE SET ${columns.map((name) => `${name} = excluded.${name}`).join(', ')}`;
}
