import { type Answer, askPartner } from '../adapters/ask-partner.js';
import type { LasItemStatus } from '../adapters/las/las.js';
import { itemsById } from '../catalog/items.js';
import { type Caller, demand } from '../consortium/access.js';
import { type Refusal, refusal } from '../consortium/refusal.js';
import type { Runtime } from '../consortium/runtime.js';
import { Request } from '../db/entities/requests.js';
import { type Condition, readPage } from '../db/paging.js';
import { groupBy } from '../support/collections.js';
import { type LockedItem, withLockedItem } from './locked-item.js';
import { resubmit } from './repair.js';
import { STEP } from './steps/step.js';
import { type TakeOver, takeOver } from './take-over.js';

export const REPLACEABLE = ['PENDING', 'LAS_ITEM_STATUS_PENDING', 'EXCEPTION'] as const;
export const MAX_REPLACED = 1000;
const PATIENCE_MS = 30_000;

export interface Selection {
  status: (typeof REPLACEABLE)[number];
  ids?: readonly number[];
  idRange?: [first: number, last: number];
  created?: [from: Date, before: Date];
}

export interface Replacement {
  request: Request;
  outcome: TakeOver | 'resubmitted' | 'underWay' | 'recall';
}

type Shelves = Map<number, Answer<LasItemStatus | undefined>>;

function* conditionsOf(
  { db }: Runtime,
  { institution }: Caller,
  selection: Selection,
): Generator<Condition> {
  const { status, ids, idRange, created } = selection;
  yield ['t.REQUEST_STATUS_ID = ?', db.codes.requestStatus.idOf(status)];
  if (!institution.warehouseStaff) yield ['t.REQUESTING_INST_ID = ?', institution.id];
  if (ids) yield ['t.REQUEST_ID IN (?)', [0, ...ids]];
  if (idRange) yield ['t.REQUEST_ID BETWEEN ? AND ?', ...idRange];
  if (created) yield ['t.CREATED_DATE >= ? AND t.CREATED_DATE < ?', ...created];
}

/** By item id, with one call to each warehouse. */
async function askShelves(
  { db, directory, partners }: Runtime,
  requests: Request[],
): Promise<Shelves> {
  const consortium = await directory.current();
  const items = (
    await itemsById(
      db,
      requests.map(({ itemId }) => itemId),
    )
  ).filter((item) => item !== null);
  const shelves: Shelves = new Map();
  const asking = [...groupBy(items, ({ locationId }) => locationId)].map(async ([id, stored]) => {
    const barcodes = stored.map(({ barcode }) => barcode);
    const answer = await askPartner(
      () => partners.las(consortium.location(id)).itemStatuses(barcodes),
      PATIENCE_MS,
    );
    for (const { id: itemId, barcode } of stored) {
      shelves.set(
        itemId,
        answer.reachable ? { ...answer, value: answer.value.get(barcode) } : answer,
      );
    }
  });
  await Promise.all(asking);
  return shelves;
}

async function replace(
  locked: LockedItem,
  seen: Request,
  shelves: Shelves,
): Promise<Replacement['outcome']> {
  const cannot = (message: string): Refusal => refusal('NOT_REPAIRABLE', { message });
  const request = await locked.find(seen.id);
  if (request?.status !== seen.status) return cannot(`The request is no longer ${seen.status}.`);
  if (request.type === 'RECALL') return 'recall';
  if (request.status === 'EXCEPTION') return (await resubmit(locked, request))[0] ?? 'resubmitted';

  // Its own task sees it through, and knows better than we do whether an order has gone out.
  const tasks = await STEP.about(locked.change.tx, [request.id]);
  const flagged = tasks.find((task) => task.flagged);
  if (flagged) return cannot(`Step ${flagged.id} is flagged: ${flagged.problem} Repair that step.`);
  if (tasks.length > 0) return 'underWay';

  const shelf = shelves.get(request.itemId);
  if (shelf?.value) return takeOver(locked, request, shelf.value);
  return refusal('PARTNER_UNAVAILABLE', {
    message: shelf?.problem ?? 'The warehouse gave no status for the item.',
  });
}

/** Sets stuck and failed requests going again, each by itself. Null when too many match. */
export async function replaceRequests(
  runtime: Runtime,
  caller: Caller,
  selection: Selection,
): Promise<Replacement[] | null> {
  demand(caller, 'REPAIR_REQUESTS');
  const where = [...conditionsOf(runtime, caller, selection)];
  const listing = { entity: Request, from: 'request_item_t t', key: 't.REQUEST_ID', where };
  const { rows, hasMore } = await readPage(runtime.db, listing, { first: MAX_REPLACED });
  if (hasMore) return null;

  const shelves = await askShelves(runtime, selection.status === 'EXCEPTION' ? [] : rows);
  const replacements = [];
  for (const request of rows) {
    const outcome = await withLockedItem(runtime, caller.name, request.itemId, (locked) =>
      replace(locked, request, shelves),
    );
    replacements.push({ request, outcome });
  }
  return replacements;
}
