import type { Change } from '../../circulation/locked-item.js';
import type { Runtime } from '../../consortium/runtime.js';

/** Runs `work` in a transaction that no other writer of records overlaps. Lock items after this. */
export async function withCollectionLock<Result>(
  runtime: Runtime,
  actor: string | undefined,
  work: (change: Change) => Promise<Result>,
): Promise<Result> {
  const consortium = await runtime.directory.current();
  return runtime.db.transaction(async (tx) => {
    await tx.lockCounter('collection');
    return work({ runtime, tx, consortium, actor });
  });
}
