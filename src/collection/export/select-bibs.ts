/** Which bibs an export must look at, in order of id, so that it can stop anywhere and go on. */
import { allOf, type Condition } from '../../db/paging.js';
import { distinct } from '../../support/collections.js';
import type { Reading } from './begin.js';

const BATCH = 200;
/** The ids that one statement of a walk covers. */
const WINDOW = 2000;
/** With more changes than this, walking every bib costs less than sorting them again for each file. */
const FEW_CHANGES = 50_000;

export interface Batch {
  bibIds: number[];
  /** No other bib up to this id is wanted. */
  through: number;
}

/** A table, `c`, whose rows are dated when they change. */
interface Source {
  from: string;
  bib: string;
  date: string;
}

const BIBS: Source = {
  from: 'bibliographic_t c',
  bib: 'c.BIBLIOGRAPHIC_ID',
  date: 'c.LAST_UPDATED_DATE',
};
const linked = (table: string, links: string, key: string): Source => ({
  from: `${table} c JOIN ${links} l ON l.${key} = c.${key}`,
  bib: 'l.BIBLIOGRAPHIC_ID',
  date: 'c.LAST_UPDATED_DATE',
});
const SOURCES = {
  FULL: [BIBS],
  INCREMENTAL: [
    BIBS,
    linked('holdings_t', 'bibliographic_holdings_t', 'HOLDINGS_ID'),
    linked('item_t', 'bibliographic_item_t', 'ITEM_ID'),
  ],
  DELETED: [{ from: 'item_departure_t c', bib: 'c.BIBLIOGRAPHIC_ID', date: 'c.CREATED_DATE' }],
};

export function inPeriod({ run: { plan } }: Reading, date: string): Condition {
  const bounds: Condition[] = [];
  if (plan.since !== null) bounds.push([`${date} >= ?`, new Date(plan.since)]);
  if (plan.until !== null) bounds.push([`${date} < ?`, new Date(plan.until)]);
  return allOf(bounds);
}

async function bibsIn(
  { db, run }: Reading,
  where: (source: Source) => Condition[],
  ending = '',
): Promise<number[][]> {
  const lists = [];
  for (const source of SOURCES[run.kind]) {
    const owned: Condition = ['c.OWNING_INST_ID + 0 IN (?)', run.plan.scope.ownerIds];
    const [filter, ...params] = allOf([...where(source), owned]);
    const sql = `SELECT ${source.bib} AS id FROM ${source.from} WHERE ${filter} ${ending}`;
    lists.push((await db.rows<{ id: number }>(sql, params)).map(({ id }) => id));
  }
  return lists;
}

/** By the indexes on the dates. Null when there are too many. */
async function fewChanges(reading: Reading): Promise<number[] | null> {
  const { doneThrough, lastBibId } = reading.run.progress;
  const lists = await bibsIn(
    reading,
    ({ bib, date }) => [
      inPeriod(reading, date),
      [`${bib} + 0 BETWEEN ? AND ?`, doneThrough + 1, lastBibId],
    ],
    `LIMIT ${FEW_CHANGES + 1}`,
  );
  return lists.some(({ length }) => length > FEW_CHANGES) ? null : lists.flat();
}

/** By the indexes on the ids: wrapping the date keeps the planner off the others. */
async function inWindow(reading: Reading, after: number, through: number): Promise<number[]> {
  const lists = await bibsIn(reading, ({ bib, date }) => [
    [`${bib} BETWEEN ? AND ?`, after + 1, through],
    inPeriod(reading, `COALESCE(${date}, c.CREATED_DATE)`),
  ]);
  return lists.flat();
}

function* inBatches(ids: number[], through: number): Generator<Batch> {
  const sorted = distinct(ids).sort((one, other) => one - other);
  for (let start = 0; start === 0 || start < sorted.length; start += BATCH) {
    const next = sorted[start + BATCH];
    yield { bibIds: sorted.slice(start, start + BATCH), through: next ? next - 1 : through };
  }
}

export async function* remainingBibs(reading: Reading): AsyncGenerator<Batch> {
  const { doneThrough, lastBibId } = reading.run.progress;
  const few = reading.run.kind === 'FULL' ? null : await fewChanges(reading);
  if (few) {
    yield* inBatches(few, lastBibId);
    return;
  }
  for (let after = doneThrough; after < lastBibId; after += WINDOW) {
    const through = Math.min(after + WINDOW, lastBibId);
    yield* inBatches(await inWindow(reading, after, through), through);
  }
}
