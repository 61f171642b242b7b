import DataLoader from 'dataloader';
import type { Context } from '../context.js';
import { POINTS } from '../limits/cost.js';

/**
 * Declares a batched read. Calls made in one tick with equal `options` share one `readAll`. Nothing
 * is cached, so a field after a mutation, or in a later event of a subscription, is never stale.
 */
export function loader<Key, Value, Options = void>(
  readAll: (context: Context, keys: readonly Key[], options: Options) => Promise<Value[]>,
): (context: Context, key: Key, options: Options) => Promise<Value> {
  const loadersOf = new WeakMap<Context, Map<string, DataLoader<Key, Value>>>();
  return (context, key, options) => {
    const refusal = context.meter.charge(POINTS.read);
    if (refusal) return Promise.reject(refusal);
    let loaders = loadersOf.get(context);
    if (!loaders) loadersOf.set(context, (loaders = new Map<string, DataLoader<Key, Value>>()));
    const variant = options === undefined ? '' : JSON.stringify(options);
    let batch = loaders.get(variant);
    if (!batch) {
      // Async, or DataLoader would turn a `Forbidden` that is thrown at once into a fault.
      batch = new DataLoader(async (keys) => readAll(context, keys, options), { cache: false });
      loaders.set(variant, batch);
    }
    return batch.load(key);
  };
}
