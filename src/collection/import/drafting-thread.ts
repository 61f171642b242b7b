/** Both ends of a thread that drafts the next batches while the main one writes the present one. */
import { on } from 'node:events';
import { type MessagePort, parentPort, Worker, workerData } from 'node:worker_threads';
import { Consortium } from '../../consortium/consortium.js';
import { InputError } from '../../support/input-error.js';
import { type DraftBatch, draftBatches, type DraftingJob } from './draft-batches.js';

/** Below this, starting a thread costs about what it saves. */
const MIN_FILE_BYTES = 4_000_000;
const BATCHES_AHEAD = 2;
/** Room for the largest record allowed. Given more, the collector would let garbage pile up. */
const HEAP = { maxYoungGenerationSizeMb: 16, maxOldGenerationSizeMb: 512 };

interface Assignment {
  draftingJob: DraftingJob;
  consortium: Pick<Consortium, 'institutions' | 'locations' | 'ownerCodes'>;
}

/** An error loses its class on the way between threads, so a refusal travels as a message. */
type Reply = { batch: DraftBatch } | { refusal: string };

/** Never when running from the TypeScript sources, which a thread cannot load. */
export function isWorthAThread(fileBytes: number): boolean {
  return fileBytes > MIN_FILE_BYTES && import.meta.url.endsWith('.js');
}

/** Gives what `draftBatches` gives. */
export async function* draftBatchesInThread(
  { institutions, locations, ownerCodes }: Consortium,
  draftingJob: DraftingJob,
): AsyncGenerator<DraftBatch, void> {
  const assignment: Assignment = {
    draftingJob,
    consortium: { institutions, locations, ownerCodes },
  };
  const worker = new Worker(new URL(import.meta.url), {
    workerData: assignment,
    resourceLimits: HEAP,
  });
  try {
    for (let asked = 0; asked < BATCHES_AHEAD; asked++) worker.postMessage('next');
    for await (const [reply] of on(worker, 'message') as AsyncIterable<[Reply]>) {
      if ('refusal' in reply) throw new InputError(reply.refusal);
      worker.postMessage('next');
      yield reply.batch;
      if (reply.batch.isLast) return;
    }
  } finally {
    await worker.terminate();
  }
}

async function serve(port: MessagePort, { consortium, draftingJob }: Assignment): Promise<void> {
  const { institutions, locations, ownerCodes } = consortium;
  const reply = (message: Reply) => port.postMessage(message);
  const demand = on(port, 'message');
  try {
    for await (const batch of draftBatches(
      new Consortium(institutions, locations, ownerCodes),
      draftingJob,
    )) {
      await demand.next();
      reply({ batch });
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reply({ refusal: error.message });
  }
}

// Other threads may import this module too; only ours has an assignment.
const assignment = workerData as Partial<Assignment> | null;
if (parentPort && assignment?.draftingJob) await serve(parentPort, assignment as Assignment);
