import { insertTuples } from '../../db/bulk-write.js';
import type { Session, Transaction } from '../../db/session.js';
import { groupBy, indexBy, required } from '../../support/collections.js';
import { IDENTIFIER_KINDS, matchKeysOf, type PointValue } from './match-points.js';
import { readMembers } from './members.js';
import { KEYED, regroupLater } from './qualifier.js';

/**
 * Brings the bibs' match keys up to date. A key that more than `mostHolders` bibs share describes
 * no one book: it is set aside for good, and its description is returned.
 */
export async function refreshKeys(
  tx: Transaction,
  bibIds: number[],
  mostHolders: number,
): Promise<string[]> {
  // First, since it locks the rows: a writer that comes later will qualify them afresh.
  await tx.run('UPDATE bibliographic_t SET MA_QUALIFIER = ? WHERE BIBLIOGRAPHIC_ID IN (?)', [
    KEYED,
    bibIds,
  ]);
  const members = [...(await readMembers(tx, bibIds)).values()].filter(({ eligible }) => eligible);
  const identifiers = groupBy(await identifiersOfBibs(tx, bibIds), ({ bibId }) => bibId);
  const keys = members.flatMap(({ id, title }) =>
    matchKeysOf([...(identifiers.get(id) ?? []), { point: 'TITLE', value: title ?? '' }]).map(
      (key) => ({ ...key, id }),
    ),
  );
  await tx.run('DELETE FROM match_key_t WHERE BIBLIOGRAPHIC_ID IN (?)', [bibIds]);
  if (keys.length === 0) return [];

  const byKey = indexBy(keys, ({ key }) => key);
  const select = async (from: string, ...params: unknown[]) => {
    const rows = await tx.rows<{ found: string }>(`SELECT MATCH_KEY AS found FROM ${from}`, [
      [...byKey.keys()],
      ...params,
    ]);
    return rows.map(({ found }) => found);
  };
  const known = new Set(await select('junk_match_key_t WHERE MATCH_KEY IN (?)'));
  const rows = keys
    .filter(({ key }) => !known.has(key))
    .map(({ key, id, points }) => [key, id, points]);
  await insertTuples(tx, 'match_key_t', ['MATCH_KEY', 'BIBLIOGRAPHIC_ID', 'POINTS'], rows);

  const crowded = await select(
    'match_key_t WHERE MATCH_KEY IN (?) GROUP BY MATCH_KEY HAVING COUNT(*) > ?',
    mostHolders,
  );
  const junk = crowded.map((key) => required(byKey.get(key), 'match key'));
  if (junk.length === 0) return [];
  await regroupLater(tx, ['BIBLIOGRAPHIC_ID IN (?)', await holdersOf(tx, crowded)]);
  await tx.run('DELETE FROM match_key_t WHERE MATCH_KEY IN (?)', [crowded]);
  await insertTuples(
    tx,
    'junk_match_key_t',
    ['MATCH_KEY', 'DESCRIPTION'],
    junk.map(({ key, description }) => [key, description]),
  );
  return junk.map(({ description }) => description);
}

export async function holdersOf(
  session: Session,
  keys: string[],
  limit = Number.MAX_SAFE_INTEGER,
): Promise<number[]> {
  if (keys.length === 0) return [];
  const holders = await session.rows<{ id: number }>(
    'SELECT DISTINCT BIBLIOGRAPHIC_ID + 0 AS id FROM match_key_t WHERE MATCH_KEY IN (?) LIMIT ?',
    [keys, limit],
  );
  return holders.map(({ id }) => id);
}

export type BibIdentifier = PointValue & { bibId: number; kind: number };

/** From the search index. `where` may narrow `bib_key_t k` further. */
export async function identifiersOfBibs(
  session: Session,
  bibIds: number[],
  where = '1 = 1',
): Promise<BibIdentifier[]> {
  // The sum keeps the planner on the index by bib.
  const rows = await session.rows<Omit<BibIdentifier, 'point'>>(
    `SELECT BIBLIOGRAPHIC_ID AS bibId, KIND AS kind, KEY_VALUE AS value FROM bib_key_t k
     WHERE BIBLIOGRAPHIC_ID IN (?) AND KIND + 0 IN (?) AND ${where}
     ORDER BY BIBLIOGRAPHIC_ID, KIND, KEY_VALUE`,
    [bibIds, [...IDENTIFIER_KINDS.keys()]],
  );
  return rows.map((row) => ({
    ...row,
    point: required(IDENTIFIER_KINDS.get(row.kind), 'match point'),
  }));
}
