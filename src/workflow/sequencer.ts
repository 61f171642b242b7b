import type { Database } from '../db/database.js';
import type { Session } from '../db/session.js';

export const POSITION_COUNTER = 'feed position';

async function unsequenced(session: Session, limit: number): Promise<number[]> {
  const rows = await session.rows<{ id: number }>(
    'SELECT EVENT_ID AS id FROM event_t WHERE FEED_POSITION IS NULL ORDER BY EVENT_ID LIMIT ?',
    [limit],
  );
  return rows.map(({ id }) => id);
}

/**
 * Gives committed events their place in the feed, and says whether there were any.
 *
 * Ids cannot serve as cursors: on MySQL a lower id may commit after a higher one, behind a reader
 * who has already passed it. Positions are handed out after the commit and under a lock, so each is
 * higher than any that a reader can have seen, and writers never wait for one another.
 */
export async function sequenceEvents(db: Database, limit: number): Promise<boolean> {
  if ((await unsequenced(db, 1)).length === 0) return false;
  return db.transaction(async (tx) => {
    const latest = await tx.lockCounter(POSITION_COUNTER);
    const ids = await unsequenced(tx, limit);
    if (ids.length === 0) return false;
    const shift = latest + 1 - Math.min(...ids);
    await tx.run('UPDATE event_t SET FEED_POSITION = EVENT_ID + ? WHERE EVENT_ID IN (?)', [
      shift,
      ids,
    ]);
    await tx.setCounter(POSITION_COUNTER, Math.max(...ids) + shift);
    return true;
  });
}
