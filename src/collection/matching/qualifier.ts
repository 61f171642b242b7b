import type { Transaction } from '../../db/session.js';

/** SCSB's `MA_QUALIFIER`: 1 asks for regrouping, 2 for new designations, and 3 for both. */
export const QUALIFIED = 3;

/** Has the next matching run look at these bibs again. */
export async function qualifyForMatching(
  tx: Transaction,
  bibIds: readonly number[],
): Promise<void> {
  if (bibIds.length === 0) return;
  await tx.run('UPDATE bibliographic_t SET MA_QUALIFIER = ? WHERE BIBLIOGRAPHIC_ID IN (?)', [
    QUALIFIED,
    bibIds,
  ]);
}
