import type { Condition } from '../../db/paging.js';
import type { Transaction } from '../../db/session.js';
import { parseJson } from '../../support/json.js';
import { cut } from '../../support/text.js';

const LOCAL = String.raw`[^\s@<>()[\],;:"]`;
const LABEL = String.raw`[\p{L}\p{N}_-]+`;
const ADDRESS = new RegExp(String.raw`(?<!${LOCAL})${LOCAL}+@${LABEL}(\.${LABEL})*`, 'gu');

/** In stored JSON these hold staff's addresses and logins, and what an ILS needs to hear again. */
const NOT_ABOUT_PATRONS = ['to', 'actor', 'memos'];

const withoutAddresses = (text: string): string => text.replace(ADDRESS, '[email]');

function redactValue(value: unknown): unknown {
  if (typeof value === 'string') return withoutAddresses(value);
  if (Array.isArray(value)) return value.map(redactValue);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, each]) => [
      key,
      NOT_ABOUT_PATRONS.includes(key) ? each : redactValue(each),
    ]),
  );
}

/** How each kind of column gives up its addresses. */
const REDACT = {
  /** The column is an address, readable or not. */
  whole: (): null => null,
  text: withoutAddresses,
  /** SCSB's NOTES columns hold 2,000 characters, and the mark may be longer than an address. */
  notes: (text: string): string => cut(withoutAddresses(text), 2000),
  json(text: string): string {
    const value = parseJson(text);
    return value === undefined ? withoutAddresses(text) : JSON.stringify(redactValue(value));
  },
};

/** A table in which an address may have ended up. */
export interface Place {
  table: string;
  key: string;
  /** The column that holds the id of what is being purged. */
  subject: string;
  only?: Condition;
  columns: Record<string, keyof typeof REDACT>;
}

/** Takes the addresses out of the rows about these subjects, and returns the subjects that had any. */
export async function redact(
  tx: Transaction,
  { table, key, subject, only: [only, ...params] = ['1 = 1'], columns }: Place,
  subjectIds: readonly (number | string)[],
  dryRun: boolean,
): Promise<number[]> {
  const kinds = Object.entries(columns);
  const suspect = kinds.map(
    ([name, kind]) => `${name} ${kind === 'whole' ? "<> ''" : "LIKE '%@%'"}`,
  );
  const rows = await tx.rows<Record<string, string | number | null>>(
    `SELECT ${key} AS id, ${subject} AS subjectId, ${Object.keys(columns).join(', ')} FROM ${table}
     WHERE ${only} AND ${subject} IN (?) AND (${suspect.join(' OR ')}) ${tx.forUpdate}`,
    [...params, subjectIds],
  );
  const touched = [];
  for (const row of rows) {
    const changes = kinds.flatMap(([name, kind]) => {
      const before = row[name];
      if (typeof before !== 'string' || !before) return [];
      const after = REDACT[kind](before);
      return after === before ? [] : [{ name, after }];
    });
    if (changes.length === 0) continue;
    touched.push(Number(row.subjectId));
    if (dryRun) continue;
    await tx.run(
      `UPDATE ${table} SET ${changes.map(({ name }) => `${name} = ?`).join(', ')} WHERE ${key} = ?`,
      [...changes.map(({ after }) => after), row.id],
    );
  }
  return touched;
}
