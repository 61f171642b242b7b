import { randomUUID } from 'node:crypto';
import type { SandboxLibrary } from './library.js';

/** What the REST API remembers beyond the library's own holds and loans. */
export interface RestIlsRecord {
  /** Of a hold request. */
  jobId?: string;
  item?: string;
  pickupLocation?: string;
  /** Of an item known by source and id. */
  barcode?: string;
  /** Of a job. */
  outcome?: Outcome;
}

export interface Outcome {
  success: boolean;
  notice: string;
}

export interface JobRequest {
  itemBarcode: string;
  patronBarcode: string;
  trackingId?: string;
  description?: { title?: string };
}

export type JobKind = 'placeHold' | 'cancelHold' | 'checkOut' | 'checkIn';

/** Far above the ids that people make up when they try out a `trackingId` of their own. */
const FIRST_TRACKING_ID = 900_000_000;

const failed = (notice: string): Outcome => ({ success: false, notice });
const succeeded = (notice: string): Outcome => ({ success: true, notice });

/** The hold requests and jobs of a simulated REST ILS. */
export class RestIlsDesk {
  constructor(
    private readonly library: SandboxLibrary,
    private readonly state: Map<string, RestIlsRecord>,
  ) {}

  /** Returns the tracking id. Nothing is held until a job is started under it. */
  openHoldRequest(item: string, pickupLocation: string | undefined): number {
    const trackingId = FIRST_TRACKING_ID + this.state.size;
    this.state.set(`hold ${trackingId}`, { item, pickupLocation });
    return trackingId;
  }

  holdRequest(trackingId: string): RestIlsRecord | undefined {
    return this.state.get(`hold ${trackingId}`);
  }

  outcomeOf(jobId: string): Outcome | undefined {
    return this.state.get(`job ${jobId}`)?.outcome;
  }

  /** The sandbox has no catalogue: it learns an item's `source/id` when a hold is placed on it. */
  barcodeOf(item: string): string | undefined {
    return this.state.get(`item ${item}`)?.barcode;
  }

  /** Returns the job's id. An unknown tracking id is taken for one that the catalogue began. */
  startJob(kind: JobKind, request: JobRequest, { refuse = false } = {}): string {
    const jobId = randomUUID();
    const outcome = refuse ? failed('Refused by the ILS') : this.#perform(kind, request);
    this.state.set(`job ${jobId}`, { outcome });
    if (kind === 'placeHold' && request.trackingId) {
      const opened = this.holdRequest(request.trackingId);
      this.state.set(`hold ${request.trackingId}`, { ...opened, jobId });
      if (opened?.item) this.state.set(`item ${opened.item}`, { barcode: request.itemBarcode });
    }
    return jobId;
  }

  #perform(kind: JobKind, request: JobRequest): Outcome {
    const { library } = this;
    const { itemBarcode: barcode, patronBarcode: patron, trackingId } = request;
    const status = library.patronStatus(patron);
    if (status !== 'active' && (kind === 'placeHold' || kind === 'checkOut')) {
      return failed(`Patron ${patron} is ${status}`);
    }
    switch (kind) {
      case 'placeHold':
        library.placeHold(barcode, patron, {
          reference: trackingId,
          title: request.description?.title,
          pickupLocation: this.holdRequest(trackingId ?? '')?.pickupLocation,
        });
        return succeeded('Hold placed');
      case 'cancelHold':
        return library.cancelHold(barcode, patron, trackingId)
          ? succeeded('Hold canceled')
          : failed('No such hold');
      case 'checkOut':
        return library.checkOut(barcode, patron)
          ? succeeded('Item checked out')
          : failed('Item is checked out to another patron');
      case 'checkIn':
        return library.checkIn(barcode)
          ? succeeded('Item checked in')
          : failed('Item is not checked out');
    }
  }
}
