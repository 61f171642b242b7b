import type { Memo } from '../ils.js';

export type JobAction = 'placeHold' | 'cancelHold' | 'checkOut' | 'checkIn';

/** A POST that may have reached the ILS. */
export interface Attempt {
  action: JobAction;
  /** How the item stood beforehand. */
  before?: ItemSnapshot;
  acknowledged?: boolean;
  jobId?: string;
}

export interface ItemSnapshot {
  standing: string;
  dueAt?: string;
}

interface Notes {
  trackingId?: string;
  /** A tracking id names one job, so a later hold needs another. */
  trackingIdUsed?: boolean;
  latest?: Attempt;
  /** Becomes the latest again if the latest comes to nothing. */
  previous?: Attempt;
}

const KEY = 'rest.progress';

/**
 * One action's view of a request's progress, which is kept in a single note so that each change is
 * atomic. Only the latest action can be resumed: a hold that follows a cancel is a new hold.
 */
export class JobNotes {
  #notes: Notes;

  constructor(
    private readonly memo: Memo,
    readonly action: JobAction,
  ) {
    this.#notes = JSON.parse(memo.get(KEY) ?? '{}') as Notes;
  }

  get attempt(): Attempt | undefined {
    return this.#notes.latest?.action === this.action ? this.#notes.latest : undefined;
  }

  get trackingId(): string | undefined {
    return this.#notes.trackingId;
  }

  /** The tracking id under which a hold may be posted, if there is one yet. */
  usableTrackingId(fromCaller: string | null): string | undefined {
    if (this.#notes.trackingIdUsed && !this.attempt) return undefined;
    return this.trackingId ?? (fromCaller || undefined);
  }

  opened(trackingId: string): Promise<void> {
    return this.#save({ trackingId, trackingIdUsed: false });
  }

  /** To be stored before the POST leaves. */
  sending({ before, trackingId }: { before?: ItemSnapshot; trackingId?: string }): Promise<void> {
    return this.#save({
      latest: { action: this.action, before },
      ...(!this.attempt && { previous: this.#notes.latest }),
      ...(trackingId && { trackingId, trackingIdUsed: true }),
    });
  }

  acknowledged(jobId: string | undefined): Promise<void> {
    return this.#save({
      latest: { ...this.attempt, action: this.action, acknowledged: true, jobId },
    });
  }

  cameToNothing(why: 'neverSent' | 'refused'): Promise<void> {
    return this.#save({
      latest: this.#notes.previous,
      previous: undefined,
      ...(why === 'neverSent' && this.action === 'placeHold' && { trackingIdUsed: false }),
    });
  }

  async #save(change: Notes): Promise<void> {
    const notes = { ...this.#notes, ...change };
    await this.memo.set(KEY, JSON.stringify(notes));
    this.#notes = notes;
  }
}
