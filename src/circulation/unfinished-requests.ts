import { Request } from '../db/entities/requests.js';
import type { Session } from '../db/session.js';
import { distinct } from '../support/collections.js';
import { UNFINISHED } from './life-cycle.js';

/** Oldest first. */
export async function unfinishedRequestsOf(
  session: Session,
  itemIds: readonly number[],
): Promise<Request[]> {
  if (itemIds.length === 0) return [];
  const statusIds = UNFINISHED.map((status) => session.codes.requestStatus.idOf(status));
  // "+ 0" keeps the planner on the item's index, and off the far less selective one on status.
  const requests = await session.select(
    Request,
    'FROM request_item_t t WHERE ITEM_ID IN (?) AND REQUEST_STATUS_ID + 0 IN (?)',
    [distinct(itemIds), statusIds],
  );
  return requests.sort((one, other) => one.id - other.id);
}
