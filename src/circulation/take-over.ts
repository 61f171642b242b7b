import type { LasItemStatus } from '../adapters/las/las.js';
import { type Refusal, refusal } from '../consortium/refusal.js';
import { BulkRequestLink } from '../db/entities/bulk.js';
import { Request } from '../db/entities/requests.js';
import { Task } from '../db/entities/workflow.js';
import type { LockedItem } from './locked-item.js';
import { queuePlan } from './steps/plans.js';
import { type Step, STEP } from './steps/step.js';

/** `ordered`: LAS has an order for the item already, which is matched rather than sent again. */
export type TakeOver = 'resumed' | 'ordered' | Refusal;

/**
 * Gives a task to a request that SCSB left pending, with its hold and its checkout made. Nothing
 * records whether its order went out, so the order starts in doubt, and LAS's own state decides.
 */
export async function takeOver(
  locked: LockedItem,
  request: Request,
  shelf: LasItemStatus,
): Promise<TakeOver> {
  const { tx } = locked.change;
  const { id, type, deliveryCode, details } = request;
  const isOrdered = shelf.workOrder === (type === 'EDD' ? 'edd' : 'retrieval');
  const cannot = (message: string): Refusal => refusal('NOT_REPAIRABLE', { message });
  const isUnsendable = type === 'EDD' && !(details?.excerpt && request.patronEmail);
  if (isUnsendable && !isOrdered && shelf.standing === 'out') {
    return cannot(`Item not available in LAS (${shelf.text})`);
  }

  if (await tx.em.count(BulkRequestLink, { requestId: id })) {
    await tx.update(Request, request, { details: { ...details, warehouseStop: deliveryCode } });
  }
  await locked.note(request, {
    kind: 'REPAIRED',
    message: `Taken over from SCSB, with LAS showing "${shelf.text}".`,
  });
  await locked.move(request, 'takeOver');

  const order: Step = { name: 'order', at: locked.location.code };
  if (shelf.standing === 'firstScan' && !isUnsendable) {
    await queuePlan(locked, request, { step: { ...order, name: 'awaitShelf' }, rest: [order] });
    return 'resumed';
  }
  await queuePlan(locked, request, { step: order, rest: [] });
  const task = { kind: STEP.name, subjectId: id };
  if (isUnsendable && isOrdered) {
    const verdict = { accepted: true, message: `The warehouse shows the order (${shelf.text}).` };
    await tx.em.nativeUpdate(Task, task, { verdict });
  } else {
    await tx.em.nativeUpdate(Task, task, {
      inDoubt: true,
      repeatOrdered: shelf.standing === 'available',
    });
  }

  if (isOrdered) return 'ordered';
  if (isUnsendable)
    return cannot(
      'SCSB left no readable email for this scan, so it is undone. Place a new request.',
    );
  if (shelf.standing === 'available') return 'resumed';
  return cannot(`Item not available in LAS (${shelf.text}). The request is flagged for staff.`);
}
