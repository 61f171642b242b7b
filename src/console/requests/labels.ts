import type { RequestStatus, RequestStep, RequestType, System } from '../generated/operations.js';
import type { Labelled } from '../ui/tag.js';

export const STATUSES: Record<RequestStatus, Labelled> = {
  PROCESSING: { label: 'Processing', tone: 'busy' },
  PENDING: { label: 'Pending', tone: 'busy' },
  LAS_ITEM_STATUS_PENDING: { label: 'Waiting for the warehouse', tone: 'warning' },
  LAS_REFILE_REQUEST_PLACED: { label: 'Waiting for refile', tone: 'warning' },
  RETRIEVAL_ORDER_PLACED: { label: 'Retrieval order placed', tone: 'good' },
  RECALL_ORDER_PLACED: { label: 'Recall order placed', tone: 'good' },
  EDD_ORDER_PLACED: { label: 'EDD order placed', tone: 'good' },
  REFILED: { label: 'Refiled', tone: 'neutral' },
  CANCELED: { label: 'Canceled', tone: 'neutral' },
  EXCEPTION: { label: 'Exception', tone: 'bad' },
  INITIAL_LOAD: { label: 'Initial load', tone: 'neutral' },
};

export const TYPES: Record<RequestType, string> = {
  RETRIEVAL: 'Retrieval',
  RECALL: 'Recall',
  EDD: 'Scan (EDD)',
  BORROW_DIRECT: 'Borrow Direct',
};

export const STEPS: Record<RequestStep, string> = {
  AWAIT_SHELF: 'Wait for the refile',
  CANCEL_HOLD: 'Cancel the hold',
  CHECK_IN: 'Check the item in',
  CHECK_LOAN: 'Check the loan',
  CHECK_OUT: 'Check the item out',
  CHECK_PATRON: 'Check the patron',
  CHECK_SHELF: 'Check the shelf',
  CREATE_BIB: 'Create a temporary record',
  ORDER: 'Order the item',
  PLACE_HOLD: 'Place the hold',
  RECALL: 'Recall the item',
};

const SYSTEMS: Record<System, string> = {
  GATEWAY: 'gateway',
  ILS: 'library system',
  LAS: 'warehouse',
};

export function partnerName({ partner, system }: { partner: string; system: System }): string {
  return `${partner} ${SYSTEMS[system]}`;
}

export function locationName({ name, code }: { name: string; code: string }): string {
  return `${name} - ${code}`;
}
