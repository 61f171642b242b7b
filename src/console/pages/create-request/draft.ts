import type { UseFormReturnType } from '@mantine/form';
import type { RequestType } from '../../generated/operations.js';

export const NO_EXCERPT = {
  chapterTitle: '',
  author: '',
  startPage: '',
  endPage: '',
  volume: '',
  issue: '',
};

/** Named as in `RequestItemInput`. */
export const BLANK_DRAFT = {
  itemBarcodes: '',
  requestingInstitution: '',
  patronBarcode: '',
  emailAddress: '',
  type: 'RETRIEVAL' as RequestType,
  deliveryLocation: '',
  requestNotes: '',
  ...NO_EXCERPT,
};

export type Draft = typeof BLANK_DRAFT;
export type DraftForm = UseFormReturnType<Draft>;

export function samePatron(draft: Draft): Partial<Draft> {
  const { requestingInstitution, patronBarcode, emailAddress, deliveryLocation } = draft;
  return { requestingInstitution, patronBarcode, emailAddress, deliveryLocation };
}
