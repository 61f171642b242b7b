import { type DataField, type MarcRecord, nonBlank, subfieldOf } from './record.js';

export type RecordFormat = 'MARCXML' | 'SCSB_XML';

/**
 * A bib with its holdings and items as a partner sent it, in either format and not yet validated.
 * Values are trimmed, and null when absent or blank.
 */
export interface PartnerRecord {
  /** An institution code. MARCXML never has one. */
  owner: string | null;
  bibId: string | null;
  /** From MARCXML, without the holdings and item fields. */
  marc: MarcRecord;
  holdings: PartnerHoldings[];
  /** MARCXML items whose `$0` names no holdings of the record. */
  unlinkedItems: PartnerItem[];
  /** Written in exports, and never read: matching works it out again. */
  matching?: Matching;
}

export interface Matching {
  identifier: string;
  /** The other bibs that share it. */
  matches: { owner: string; bibId: string }[];
}

export interface PartnerHoldings {
  holdingsId: string | null;
  /** The 852 and 866 fields, without the `$0` that joins them in MARCXML. */
  marc: MarcRecord | null;
  items: PartnerItem[];
}

export interface PartnerItem {
  itemId: string | null;
  barcode: string | null;
  copyNumber: number | null;
  volume: string | null;
  /** `''` says that there is no restriction; null says nothing, which can make an item Incomplete. */
  useRestriction: string | null;
  itemLibrary: string | null;
  collectionGroup: string | null;
  customerCode: string | null;
  location: string | null;
}

/** The two values that the formats keep in different places. */
type Designation = Pick<PartnerItem, 'collectionGroup' | 'customerCode'>;

export function itemFrom876(field: DataField | undefined, designation: Designation): PartnerItem {
  const value = (code: string) => subfieldOf(field, code) || null;
  const copy = value('t') ?? '';
  return {
    itemId: value('a'),
    barcode: value('p'),
    copyNumber: /^\d{1,9}$/.test(copy) ? Number(copy) : null,
    volume: value('3'),
    useRestriction: subfieldOf(field, 'h'),
    itemLibrary: value('k'),
    collectionGroup: nonBlank(designation.collectionGroup),
    customerCode: nonBlank(designation.customerCode),
    location: value('l'),
  };
}

type SubfieldValues = [code: string, value: string | number | null][];

export function subfieldsOf876(item: PartnerItem): SubfieldValues {
  return [
    ['a', item.itemId],
    ['p', item.barcode],
    ['t', item.copyNumber],
    ['3', item.volume],
    ['h', item.useRestriction],
    ['k', item.itemLibrary],
    ['l', item.location],
  ];
}

/** A field of those values that are not null. */
export function fieldWith(tag: string, values: SubfieldValues): DataField {
  const subfields = values.flatMap(([code, value]) =>
    value === null ? [] : { code, value: String(value) },
  );
  return { tag, ind1: ' ', ind2: ' ', subfields };
}
