import { setTimeout as delay } from 'node:timers/promises';
import type { Timing } from './timing.js';

/** A shorter gap between calls is only the caller reading an answer. */
const LULL_MS = 5;
/** A call that takes longer is waiting for something, perhaps for one of these very tasks. */
const LONG_CALL_MS = 250;

/**
 * Puts callers, who are waiting, before tasks, which are safe in the outbox. While calls leave this
 * process no gap, its tasks start one at a time with a pause between, and so never stop altogether.
 */
export class RightOfWay {
  readonly #calls = new Set<{ since: number }>();
  #lastEndedAt = -Infinity;
  #line = Promise.resolve();

  constructor(private readonly timing: Pick<Timing, 'giveWayMs'>) {}

  /** Returns what to call when the call has ended. */
  beginCall(): () => void {
    const call = { since: performance.now() };
    this.#calls.add(call);
    return () => {
      this.#calls.delete(call);
      this.#lastEndedAt = performance.now();
    };
  }

  /** Resolves when a task may start. */
  giveWay(): Promise<void> {
    return (this.#line = this.#line.then(async () => {
      const latest = performance.now() + this.timing.giveWayMs;
      while (this.#isServing() && performance.now() < latest) await delay(LULL_MS);
    }));
  }

  #isServing(): boolean {
    const now = performance.now();
    const isWorking = ({ since }: { since: number }) => now - since < LONG_CALL_MS;
    return now - this.#lastEndedAt < LULL_MS || [...this.#calls].some(isWorking);
  }
}
