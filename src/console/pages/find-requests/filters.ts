import type { RequestFilter } from '../../generated/operations.js';
import { STATUSES, TYPES } from '../../requests/labels.js';
import { keyIn } from '../../ui/fields.js';

export const NO_FILTERS = {
  item: '',
  patron: '',
  status: '',
  type: '',
  requester: '',
  owner: '',
  location: '',
};

export const STATUS_OPTIONS = [
  { code: 'ACTIVE', name: 'Active (any order placed)' },
  ...Object.entries(STATUSES).map(([code, { label }]) => ({ code, name: label })),
];

export function toRequestFilter(filters: typeof NO_FILTERS): RequestFilter {
  const status = keyIn(STATUSES, filters.status);
  const type = keyIn(TYPES, filters.type);
  return {
    itemBarcode: filters.item,
    patronBarcode: filters.patron,
    active: filters.status === 'ACTIVE' || null,
    statuses: status && [status],
    types: type && [type],
    requestingInstitution: filters.requester,
    owner: filters.owner,
    storageLocation: filters.location,
  };
}
