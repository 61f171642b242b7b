import type { EntityClass } from '@mikro-orm/core';
import type { EntityManager, Knex } from '@mikro-orm/knex';
import { required } from '../support/collections.js';
import { insertRows } from './bulk-write.js';
import type { MasterCodes } from './master-codes.js';
import type { Dialect, Statements } from './statements.js';
import { Table } from './table.js';

export type { Dialect };

interface Inserted {
  insertId: number;
}

/**
 * A way to the database, inside a transaction or not. Entities come back as detached snapshots:
 * nothing is written unless a method here, or `em.nativeUpdate`, is told to.
 */
export abstract class Session {
  abstract readonly em: EntityManager;
  readonly dialect: Dialect;

  constructor(
    protected readonly statements: Statements,
    readonly codes: MasterCodes,
  ) {
    this.dialect = statements.dialect;
  }

  protected abstract send<Result>(
    sql: string,
    params: readonly unknown[],
    method: 'all' | 'run',
  ): Promise<Result>;

  /** Parameterised SQL. An array parameter becomes a list, for `IN (?)`, and must not be empty. */
  rows<Row extends object>(sql: string, params: readonly unknown[] = []): Promise<Row[]> {
    return this.send(sql, params, 'all');
  }

  /**
   * Entities by way of SQL, several times faster than `em.find`. `from` is what follows the column
   * list and must call the entity's table `t`. `extra` adds columns to each result.
   */
  async select<Row extends object, Extra extends object = object>(
    entity: EntityClass<Row>,
    from: string,
    params: readonly unknown[],
    extra?: string,
  ): Promise<(Row & Extra)[]> {
    const { reader } = this.tableOf(entity);
    const columns = extra ? `${reader.columns}, ${extra}` : reader.columns;
    return reader.read<Extra>(await this.rows(`SELECT ${columns} ${from}`, params));
  }

  tableOf<Row extends object>(entity: EntityClass<Row>): Table<Row> {
    return Table.of(this.statements.orm, entity);
  }

  /** Returns the number of rows that the statement matched. */
  async run(sql: string, params: readonly unknown[] = []): Promise<number> {
    return (await this.send<{ affectedRows: number }>(sql, params, 'run')).affectedRows;
  }

  async insert<Row extends { id: number }>(
    entity: EntityClass<Row>,
    values: Omit<Row, 'id'>,
  ): Promise<Row> {
    const table = this.tableOf(entity);
    const cells = table.cellsOf(values as Partial<Row>);
    const sql = `INSERT INTO ${table.name} (${cells.columns.join(', ')}) VALUES (?)`;
    const [written] =
      this.dialect === 'mysql'
        ? [await this.send<Inserted>(sql, [cells.values], 'run')]
        : await this.rows<Inserted>(`${sql} RETURNING rowid AS insertId`, [cells.values]);
    const id = required(written, `the id of a new row in ${table.name}`).insertId;
    return { ...values, id } as Row;
  }

  /** Changes the stored row and the snapshot alike. */
  async update<Row extends { id: number }>(
    entity: EntityClass<Row>,
    row: Row,
    changes: Partial<Row>,
  ): Promise<void> {
    await this.updateWhere(entity, changes, `${this.tableOf(entity).columnOf('id')} = ?`, [row.id]);
    Object.assign(row, changes);
  }

  /** Returns the number of rows that met the condition. */
  async updateWhere<Row extends object>(
    entity: EntityClass<Row>,
    changes: Partial<Row>,
    condition: string,
    params: readonly unknown[],
  ): Promise<number> {
    const table = this.tableOf(entity);
    const { columns, values } = table.cellsOf(changes);
    if (columns.length === 0) return 0;
    const settings = columns.map((column) => `${column} = ?`).join(', ');
    return this.run(`UPDATE ${table.name} SET ${settings} WHERE ${condition}`, [
      ...values,
      ...params,
    ]);
  }

  /** Updates `stored` with `values` or, if there is none, inserts them together with the rest. */
  async save<Row extends { id: number }, Changing extends keyof Row>(
    entity: EntityClass<Row>,
    stored: Row | null,
    values: Pick<Row, Changing>,
    rest: Omit<Row, 'id' | Changing>,
  ): Promise<Row> {
    if (!stored) return this.insert(entity, { ...rest, ...values } as Omit<Row, 'id'>);
    await this.update(entity, stored, values as Partial<Row>);
    return stored;
  }
}

export class Transaction extends Session {
  readonly #afterCommit: (() => void)[] = [];
  readonly #lastRows = new Map<EntityClass<object>, object[]>();
  #em: EntityManager | undefined;

  constructor(
    statements: Statements,
    codes: MasterCodes,
    private readonly within: Knex.Transaction,
  ) {
    super(statements, codes);
  }

  get em(): EntityManager {
    if (!this.#em) {
      this.#em = this.statements.orm.fork();
      this.#em.setTransactionContext(this.within);
    }
    return this.#em;
  }

  protected send<Result>(sql: string, params: readonly unknown[], method: 'all' | 'run') {
    return this.statements.send<Result>(sql, params, method, this.within);
  }

  /** Ends a SELECT that locks its rows. SQLite needs no such clause: it has one writer at a time. */
  get forUpdate(): string {
    return this.dialect === 'mysql' ? 'FOR UPDATE' : '';
  }

  /** Reads a named counter and locks it until the commit, so it also serves as a mutex. */
  async lockCounter(name: string): Promise<number> {
    const touch =
      this.dialect === 'mysql' ? 'ON DUPLICATE KEY UPDATE' : 'ON CONFLICT DO UPDATE SET';
    await this.run(`INSERT INTO counter_t (NAME, VALUE) VALUES (?, 0) ${touch} VALUE = VALUE`, [
      name,
    ]);
    return readCounter(this, name);
  }

  async setCounter(name: string, value: number): Promise<void> {
    await this.run('UPDATE counter_t SET VALUE = ? WHERE NAME = ?', [value, name]);
  }

  /**
   * For a row that nothing reads before the commit. All of an entity's, which must have the same
   * properties, are then inserted together.
   */
  insertLast<Row extends { id: number }>(entity: EntityClass<Row>, values: Omit<Row, 'id'>): void {
    const rows = this.#lastRows.get(entity);
    if (rows) rows.push(values);
    else this.#lastRows.set(entity, [values]);
  }

  async writeLastRows(): Promise<void> {
    for (const [entity, rows] of this.#lastRows) await insertRows(this, entity, rows.splice(0));
  }

  afterCommit(action: () => void): void {
    this.#afterCommit.push(action);
  }

  committed(): void {
    for (const action of this.#afterCommit) action();
  }
}

export async function readCounter(session: Session, name: string): Promise<number> {
  const [row] = await session.rows<{ value: number }>(
    'SELECT VALUE AS value FROM counter_t WHERE NAME = ?',
    [name],
  );
  return row?.value ?? 0;
}
