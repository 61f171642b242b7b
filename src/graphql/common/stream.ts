import type { Context } from '../context.js';

/**
 * A subscription's events. A generator that is waiting cannot be made to return, so it is handed a
 * signal that ends the wait when the subscriber leaves.
 */
export function stream<Event>(
  context: Context,
  follow: (signal: AbortSignal) => AsyncGenerator<Event>,
): AsyncIterableIterator<Event> {
  const leaving = new AbortController();
  const events = follow(leaving.signal);
  const end = (): Promise<IteratorResult<Event>> => {
    leaving.abort();
    return events.return(undefined);
  };
  return {
    async next() {
      const step = await events.next();
      return step.done || (await context.refresh()) ? step : end();
    },
    return: end,
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
