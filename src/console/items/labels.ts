import type { Availability, CollectionGroup } from '../generated/operations.js';

export const COLLECTION_GROUPS: Record<CollectionGroup, string> = {
  SHARED: 'Shared',
  OPEN: 'Open',
  PRIVATE: 'Private',
  COMMITTED: 'Committed',
  UNCOMMITTABLE: 'Uncommittable',
  NA: 'Not known',
};

export const AVAILABILITIES: Record<Availability, string> = {
  AVAILABLE: 'Available',
  NOT_AVAILABLE: 'Not available',
};
