import type { Session } from '../../db/session.js';
import type { Tally } from './report.js';

/** How far an unfinished run has come in one file. It is committed with the records that it counts. */
export interface Checkpoint {
  tally: Tally;
  finished: boolean;
}

export async function loadCheckpoint(db: Session, fingerprint: string): Promise<Checkpoint | null> {
  const [row] = await db.rows<{ progress: string }>(
    'SELECT PROGRESS AS progress FROM import_progress_t WHERE FINGERPRINT = ?',
    [fingerprint],
  );
  return row ? (JSON.parse(row.progress) as Checkpoint) : null;
}

export async function saveCheckpoint(
  tx: Session,
  fingerprint: string,
  checkpoint: Checkpoint,
): Promise<void> {
  await tx.run('REPLACE INTO import_progress_t (FINGERPRINT, PROGRESS) VALUES (?, ?)', [
    fingerprint,
    JSON.stringify(checkpoint),
  ]);
}

export async function clearCheckpoints(db: Session, fingerprints: string[]): Promise<void> {
  if (fingerprints.length === 0) return;
  await db.run('DELETE FROM import_progress_t WHERE FINGERPRINT IN (?)', [fingerprints]);
}
