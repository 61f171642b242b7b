import { z } from 'zod';
import { PartnerOutage, UncertainOutcome, type Refused } from '../../partner.js';
import type { IlsCall, IlsItemState } from '../ils.js';
import { UNKNOWN_PATRON } from '../refusals.js';
import { id, type RestApi } from './api.js';
import type { ItemSnapshot, JobNotes } from './job-notes.js';
import { findItem, findPatron, recordOf } from './lookups.js';

/** The POST that starts an action's job, and what to note before sending it. */
export interface Submission {
  path: string;
  body: object;
  before?: ItemSnapshot;
  trackingId?: string;
}

/** Does whatever must come before that POST, none of which places or ends a hold or a loan. */
export async function prepare(
  api: RestApi,
  call: IlsCall,
  notes: JobNotes,
): Promise<Submission | Refused> {
  const { item, patronBarcode } = call;
  const itemBarcode = item.barcode;
  const parties = { owningInstitutionId: item.owner, itemBarcode, patronBarcode };

  switch (notes.action) {
    case 'placeHold': {
      const trackingId =
        notes.usableTrackingId(call.trackingId) ?? (await openHoldRequest(api, call, notes));
      if (typeof trackingId !== 'string') return trackingId;
      const label = api.settings.unrestrictedLabel;
      const title = label
        ? item.title.replace('[No Restrictions]', () => `[${label}]`)
        : item.title;
      const description = { title, author: item.author, callNumber: item.callNumber };
      return {
        path: '/recap/hold-requests',
        body: { trackingId, ...parties, description },
        trackingId,
      };
    }
    case 'cancelHold': {
      const trackingId = notes.trackingId ?? (call.trackingId || undefined);
      return { path: '/recap/cancel-hold-requests', body: { trackingId, ...parties } };
    }
    case 'checkOut':
      return {
        path: '/checkout-requests',
        body: { patronBarcode, itemBarcode, desiredDateDue: aYearAhead() },
        before: snapshotOf((await findItem(api, item)).state),
      };
    case 'checkIn': {
      const endsStandInLoan = item.ownedHere && call.lentToStandIn;
      const asRefile = api.settings.refileForCheckIn && !endsStandInLoan;
      return {
        path: asRefile ? '/recap/refile-requests' : '/checkin-requests',
        body: { itemBarcode },
        before: snapshotOf((await findItem(api, item)).state),
      };
    }
  }
}

export function snapshotOf({ standing, dueAt }: IlsItemState): ItemSnapshot {
  return { standing, dueAt: dueAt?.toISOString() };
}

/** Returns the new hold request's tracking id. */
async function openHoldRequest(
  api: RestApi,
  call: IlsCall,
  notes: JobNotes,
): Promise<string | Refused> {
  const patron = await findPatron(api, call.patronBarcode);
  if (!patron) return { accepted: false, message: UNKNOWN_PATRON };
  const body = {
    patron: patron.id,
    recordType: 'i',
    ...recordOf(call.item, api.settings),
    pickupLocation: '',
    deliveryLocation: call.pickupLocation ?? undefined,
    numberOfCopies: 1,
    neededBy: aYearAhead(),
  };
  const reply = await api.post('/hold-requests', body, z.object({ id })).catch((error: unknown) => {
    // A hold request whose id was lost is never followed up, and so never becomes a hold.
    throw error instanceof UncertainOutcome ? new PartnerOutage(error.message) : error;
  });
  if (!reply.accepted) return reply;
  await notes.opened(reply.data.id);
  return reply.data.id;
}

function aYearAhead(): string {
  const date = new Date();
  date.setUTCFullYear(date.getUTCFullYear() + 1);
  return date.toISOString().slice(0, 10);
}
