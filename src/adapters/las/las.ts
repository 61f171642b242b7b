import type { Verdict } from '../partner.js';

/** `firstScan`: back in the building and scanned once, but not yet on its shelf. */
export type ShelfStanding = 'available' | 'firstScan' | 'out' | 'notOnFile';

export interface LasItemStatus {
  /** As LAS wrote it, such as `Out on Ret WO: 100200 01/05/24 To PA`. */
  text: string;
  standing: ShelfStanding;
  /** False for a status on none of the configured lists, which counts as `out`. */
  recognized: boolean;
  customerCode: string | null;
  /** The kind of work order that the status names. */
  workOrder: 'retrieval' | 'edd' | 'refile' | 'withdrawal' | null;
  /** The stop that the status names. */
  destination: string | null;
}

interface OrderBase {
  requestId: number;
  itemBarcode: string;
  customerCode: string;
  /** A patron's barcode. */
  requestor: string;
}

export interface RetrievalOrder extends OrderBase {
  type: 'RETRIEVAL';
  /** The warehouse's own stop code. */
  destination: string;
}

export interface EddOrder extends OrderBase {
  type: 'EDD';
  email: string;
  title: string;
  author: string;
  itemVolume: string;
  callNumber: string;
  articleTitle: string;
  articleAuthor: string;
  volume: string;
  issue: string;
  startPage: string;
  endPage: string;
  notes: string;
}

export type LasOrder = RetrievalOrder | EddOrder;

export type Withdrawal = { itemBarcode: string; customerCode: string } & (
  { kind: 'direct'; destination: string; requestor: string } | { kind: 'indirect' }
);

/** One warehouse's inventory system. Reads throw only `PartnerOutage`. */
export interface Las {
  /** The longest that any one method may take. */
  readonly timeoutMs: number;
  /** Whether orders travel by queue, so that LAS may act on one long after it was sent. */
  readonly ordersByQueue: boolean;
  heartbeat(): Promise<void>;
  /** Keyed by the barcodes as given; one that LAS left unanswered is absent. */
  itemStatuses(barcodes: readonly string[]): Promise<Map<string, LasItemStatus>>;
  /** `queued`: the verdict comes later, on the reply queue. */
  order(order: LasOrder): Promise<Verdict | 'queued'>;
  withdraw(withdrawal: Withdrawal): Promise<Verdict>;
}
