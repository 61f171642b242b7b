import { z } from 'zod';
import type { IlsItem, IlsItemState } from '../ils.js';
import { id, optionalText, type RestApi } from './api.js';
import type { RestIlsSettings } from './settings.js';

const patronRecord = z.object({
  id,
  names: z.array(z.string()).catch([]),
  emails: z.array(z.string()).catch([]),
});

const itemRecord = z.object({
  barcode: optionalText,
  bibIds: z.array(id).catch([]),
  callNumber: optionalText,
  status: z.object({ display: optionalText, dueDate: optionalText }).nullish(),
  location: z.object({ name: optionalText }).nullish(),
  deleted: z.boolean().nullish(),
});

const job = z.object({
  started: z.boolean().nullish(),
  finished: z.boolean().nullish(),
  success: z.boolean().nullish(),
  notices: z.array(z.object({ text: optionalText })).catch([]),
});
export type Job = z.output<typeof job>;

const STANDINGS: [RegExp, IlsItemState['standing']][] = [
  [/^(checked out|loaned|on loan)/i, 'onLoan'],
  [/hold ?shelf/i, 'onHoldShelf'],
  [/transit/i, 'inTransit'],
  [/missing|lost/i, 'missing'],
  [/^available/i, 'available'],
];

export interface Sighting {
  state: IlsItemState;
  /** Whether the record carries the item's barcode, and so is evidence about it. */
  confirmed: boolean;
}

export async function findPatron(api: RestApi, barcode: string) {
  // An empty filter could match every patron.
  if (barcode.trim() === '') return undefined;
  return (await api.get('/patrons', z.array(patronRecord), { barcode }))?.[0];
}

export async function findItem(api: RestApi, item: IlsItem): Promise<Sighting> {
  const record = await fetchItem(api, item);
  if (!record || record.deleted) {
    return { state: { standing: 'notFound', text: 'Item not found' }, confirmed: false };
  }
  const { display = '', dueDate } = record.status ?? {};
  const dueAt = new Date(dueDate ?? NaN);
  // Sierra goes on showing a lent item as available; only the due date tells.
  const standing = dueDate ? 'onLoan' : STANDINGS.find(([words]) => words.test(display))?.[1];
  return {
    confirmed: record.barcode === item.barcode,
    state: {
      standing: standing ?? 'unknown',
      text: display,
      dueAt: Number.isNaN(dueAt.getTime()) ? undefined : dueAt,
      bibId: record.bibIds[0],
      callNumber: record.callNumber,
      location: record.location?.name,
    },
  };
}

export function findJob(api: RestApi, jobId: string): Promise<Job | undefined> {
  return api.get(`/jobs/${encodeURIComponent(jobId)}`, job);
}

export async function findJobIdOfHold(api: RestApi, trackingId: string) {
  const path = `/hold-requests/${encodeURIComponent(trackingId)}`;
  return (await api.get(path, z.object({ jobId: id.optional().catch(undefined) })))?.jobId;
}

/** How the ILS names an item. */
export function recordOf({ owner, ownerItemId }: IlsItem, settings: RestIlsSettings) {
  return {
    source: settings.itemSources[owner] ?? owner.toLowerCase(),
    record: settings.normalizeItemIds ? ownerItemId.replace(/^\.i(.+).$/, '$1') : ownerItemId,
  };
}

async function fetchItem(api: RestApi, item: IlsItem) {
  if (api.settings.itemLookup === 'barcode') {
    const records = await api.get('/items', z.array(itemRecord), { barcode: item.barcode });
    return records?.find(({ barcode, deleted }) => barcode === item.barcode && !deleted);
  }
  const { source, record } = recordOf(item, api.settings);
  return api.get(`/items/${encodeURIComponent(source)}/${encodeURIComponent(record)}`, itemRecord);
}
