import type {
  MaterialType,
  SearchField,
  SearchQueryVariables,
  UseRestriction,
} from '../../generated/operations.js';
import { AVAILABILITIES, COLLECTION_GROUPS } from '../../items/labels.js';
import { keyIn } from '../../ui/fields.js';

export const NO_FILTERS = {
  text: '',
  field: 'ANY',
  owner: '',
  group: '',
  availability: '',
  material: '',
  restriction: '',
  location: '',
  records: '',
};

export const FIELDS = {
  ANY: 'All fields',
  TITLE: 'Title',
  TITLE_STARTS_WITH: 'Title starts with',
  AUTHOR: 'Author',
  SUBJECT: 'Subject',
  NOTES: 'Notes',
  PUBLISHER: 'Publisher',
  PUBLICATION_PLACE: 'Place of publication',
  PUBLICATION_DATE: 'Year of publication',
  BARCODE: 'Barcode',
  CALL_NUMBER: 'Call number',
  CUSTOMER_CODE: 'Customer code',
  ISBN: 'ISBN',
  ISSN: 'ISSN',
  OCLC_NUMBER: 'OCLC number',
  LCCN: 'LCCN',
  OWNER_BIB_ID: 'Owner’s bib id',
  OWNER_ITEM_ID: 'Owner’s item id',
  MATCHING_IDENTITY: 'Matching identity',
} satisfies Partial<Record<SearchField, string>>;

export const MATERIALS: Record<MaterialType, string> = {
  MONOGRAPH: 'Monograph',
  SERIAL: 'Serial',
  OTHER: 'Other',
};

export const RESTRICTIONS: Record<UseRestriction, string> = {
  NONE: 'No restriction',
  IN_LIBRARY_USE: 'In-library use',
  SUPERVISED_USE: 'Supervised use',
};

export const RECORDS = { incomplete: 'Incomplete', deaccessioned: 'Deaccessioned' };

const listOf = <Value>(value: Value | null): Value[] => (value ? [value] : []);

export function toSearch(filters: typeof NO_FILTERS): SearchQueryVariables {
  return {
    text: filters.text,
    field: keyIn(FIELDS, filters.field) ?? 'ANY',
    filter: {
      owners: listOf(filters.owner),
      storageLocations: listOf(filters.location),
      collectionGroups: listOf(keyIn(COLLECTION_GROUPS, filters.group)),
      materialTypes: listOf(keyIn(MATERIALS, filters.material)),
      useRestrictions: listOf(keyIn(RESTRICTIONS, filters.restriction)),
      availability: keyIn(AVAILABILITIES, filters.availability),
      complete: filters.records === 'incomplete' ? false : null,
      deaccessioned: filters.records === 'deaccessioned',
    },
  };
}
