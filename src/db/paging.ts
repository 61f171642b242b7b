import type { EntityClass } from '@mikro-orm/core';
import { groupBy } from '../support/collections.js';
import type { Session } from './session.js';

export interface PageRequest {
  first: number;
  /** The id of the last row of the page before. */
  after?: number;
}

export interface Page<Row> {
  rows: Row[];
  hasMore: boolean;
}

/** A piece of SQL with its parameters. */
export type Condition = [sql: string, ...params: unknown[]];

export interface Listing<Row> {
  entity: EntityClass<Row>;
  /** Tables and joins, with the entity's own table called `t`. */
  from: string;
  where: Condition[];
  /** The column that holds the entity's id. */
  key: string;
  newestFirst?: boolean;
}

export function allOf(conditions: Condition[]): Condition {
  const sql = conditions.map(([each]) => `(${each})`).join(' AND ') || '1 = 1';
  return [sql, ...conditions.flatMap(([, ...params]) => params)];
}

function clauses<Row>({ where, key, newestFirst }: Listing<Row>, { after }: PageRequest) {
  const beyond: Condition[] = after ? [[`${key} ${newestFirst ? '<' : '>'} ?`, after]] : [];
  const [filter, ...params] = allOf([...where, ...beyond]);
  return { filter, params, order: `ORDER BY ${key} ${newestFirst ? 'DESC' : 'ASC'}` };
}

/** From rows that were read one past the end of the page. */
export function pageOf<Row>(rows: Row[], { first }: PageRequest): Page<Row> {
  return { rows: rows.slice(0, first), hasMore: rows.length > first };
}

export async function readPage<Row extends object>(
  session: Session,
  listing: Listing<Row>,
  page: PageRequest,
): Promise<Page<Row>> {
  const { filter, params, order } = clauses(listing, page);
  const from = `FROM ${listing.from} WHERE ${filter} ${order} LIMIT ?`;
  return pageOf(await session.select(listing.entity, from, [...params, page.first + 1]), page);
}

/** One page for each of several parents, in a single statement. */
export async function readPages<Row extends object>(
  session: Session,
  listing: Listing<Row> & { parent: string },
  parentIds: readonly number[],
  page: PageRequest,
): Promise<Page<Row>[]> {
  const { filter, params, order } = clauses(listing, page);
  const { reader } = session.tableOf(listing.entity);
  const rows = await session.rows<Record<string, unknown>>(
    `SELECT * FROM (
       SELECT ${reader.columns}, ${listing.parent} AS parentId,
              ROW_NUMBER() OVER (PARTITION BY ${listing.parent} ${order}) AS place
       FROM ${listing.from} WHERE ${listing.parent} IN (?) AND ${filter}
     ) ranked WHERE place <= ? ORDER BY place`,
    [parentIds, ...params, page.first + 1],
  );
  const children = groupBy(reader.read<{ parentId: number }>(rows), ({ parentId }) => parentId);
  return parentIds.map((id) => pageOf(children.get(id) ?? [], page));
}
