import type { EntityClass, EntityData, QueryResult } from '@mikro-orm/core';
import type { EntityManager } from '@mikro-orm/knex';
import type { MasterCodes } from './master-codes.js';
import { RowReader } from './row-reader.js';

export type Dialect = 'sqlite' | 'mysql';

/**
 * A way to the database, inside a transaction or not. Entities come back as detached snapshots:
 * nothing is written unless a method here, or `em.nativeUpdate`, is told to.
 */
export abstract class Session {
  abstract readonly em: EntityManager;

  constructor(
    readonly dialect: Dialect,
    readonly codes: MasterCodes,
  ) {}

  /** Parameterised SQL. An array parameter becomes a list, for `IN (?)`, and must not be empty. */
  rows<Row extends object>(sql: string, params: readonly unknown[] = []): Promise<Row[]> {
    return this.em.execute<Row[]>(sql, this.#bound(params), 'all');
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
    const reader = this.readerOf(entity);
    const columns = extra ? `${reader.columns}, ${extra}` : reader.columns;
    return reader.read<Extra>(await this.rows(`SELECT ${columns} ${from}`, params));
  }

  readerOf<Row extends object>(entity: EntityClass<Row>): RowReader<Row> {
    return RowReader.of(this.em, entity);
  }

  /** Returns the number of rows that the statement matched. */
  async run(sql: string, params: readonly unknown[] = []): Promise<number> {
    const result = await this.em.execute<{ affectedRows: number }>(sql, this.#bound(params), 'run');
    return result.affectedRows;
  }

  async insert<Row extends { id: number }>(
    entity: EntityClass<Row>,
    values: Omit<Row, 'id'>,
  ): Promise<Row> {
    const statement = this.em.createQueryBuilder<Row>(entity).insert({ ...values } as never);
    const { insertId, row = {} } = await statement.execute<QueryResult>('run', false);
    // `em.insert` answers 0 on libsql, where the id comes back as a returned column.
    const id: unknown = insertId || Object.values(row)[0];
    return { ...values, id } as Row;
  }

  /** Changes the stored row and the snapshot alike. */
  async update<Row extends { id: number }>(
    entity: EntityClass<Row>,
    row: Row,
    changes: Partial<Row>,
  ): Promise<void> {
    await this.em.nativeUpdate<Row>(entity, row.id as never, { ...changes } as EntityData<Row>);
    Object.assign(row, changes);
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

  /** SQLite's driver writes a time as a number, but one inside a list as text, which sorts after it. */
  #bound(params: readonly unknown[]): unknown[] {
    if (this.dialect !== 'sqlite') return [...params];
    return params.map((value) => {
      if (Array.isArray(value)) return this.#bound(value);
      return value instanceof Date ? value.getTime() : value;
    });
  }
}

export class Transaction extends Session {
  readonly #afterCommit: (() => void)[] = [];

  constructor(
    readonly em: EntityManager,
    outer: Session,
  ) {
    super(outer.dialect, outer.codes);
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
