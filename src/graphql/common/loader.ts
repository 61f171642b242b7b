import DataLoader from 'dataloader';
import type { Context } from '../context.js';

/**
 * Declares a batched read. Calls made in one tick with equal `options` share one `readAll`. Nothing
 * is cached, so a field after a mutation, or in a later event of a subscription, is never stale.
 */
export function loader<Key, Value, Options = void>(
  readAll: (context: Context, keys: readonly Key[], options: Options) => Promise<Value[]>,
): (context: Context, key: Key, options: Options) => Promise<Value> {
  const loadersOf = new WeakMap<Context, Map<string, DataLoader<Key, Value>>>();
  return (context, key, options) => {
    let loaders = loadersOf.get(context);
    if (!loaders) loadersOf.set(context, (loaders = new Map<string, DataLoader<Key, Value>>()));
    const variant = options === undefined ? '' : JSON.stringify(options);
    let batch = loaders.get(variant);
    if (!batch) {
      batch = new DataLoader((keys) => readAll(context, keys, options), { cache: false });
      loaders.set(variant, batch);
    }
    return batch.load(key);
  };
}
