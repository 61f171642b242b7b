import type { EntityClass } from '@mikro-orm/core';
import type { Transaction } from '../../db/session.js';
import { required } from '../../support/collections.js';

/** Keeps a statement inside MariaDB's default packet of 16 MB, at three bytes a character. */
const MAX_STATEMENT_TEXT = 2_000_000;

/** How an entity's properties are stored, so that SQL written here needs no second mapping. */
export function tableOf<Row extends object>(tx: Transaction, entity: EntityClass<Row>) {
  const { tableName, props } = tx.em.getMetadata().get<Row>(entity.name);
  const propertyOf = (name: string) =>
    required(
      props.find((property) => property.name === name),
      `property ${name} of ${tableName}`,
    );
  return {
    name: tableName,
    propertyOf,
    hasContent: props.some(({ name }) => name === 'content'),
    columnOf: (name: keyof Row & string) => propertyOf(name).fieldNames.join(),
  };
}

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
  const table = tableOf(tx, entity);
  const platform = tx.em.getPlatform();
  const properties = names.map((name) => ({ name, type: table.propertyOf(name).customType }));
  const columns = names.map(table.columnOf);
  const overwrite = names.some((name) => name === 'id') ? overwriting(tx, columns) : '';

  let tuples: unknown[][] = [];
  let text = 0;
  for (const [index, row] of rows.entries()) {
    tuples.push(
      properties.map(({ name, type }) => {
        const value: unknown = type ? type.convertToDatabaseValue(row[name], platform) : row[name];
        if (typeof value === 'string') text += value.length;
        return value;
      }),
    );
    if (text < MAX_STATEMENT_TEXT && index < rows.length - 1) continue;
    await tx.run(`INSERT INTO ${table.name} (${columns.join(', ')}) VALUES ? ${overwrite}`, [
      tuples,
    ]);
    tuples = [];
    text = 0;
  }
}

function overwriting({ dialect }: Transaction, columns: string[]): string {
  return dialect === 'mysql'
    ? `ON DUPLICATE KEY UPDATE ${columns.map((name) => `${name} = VALUES(${name})`).join(', ')}`
    : `ON CONFLICT DO UPDATE SET ${columns.map((name) => `${name} = excluded.${name}`).join(', ')}`;
}
