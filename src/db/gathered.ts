import DataLoader from 'dataloader';
import type { Database } from './database.js';

/** A longer list gains nothing from company, and would make the others wait. */
const LONGEST_GATHERED_LIST = 200;
const LISTS_PER_STATEMENT = 20;

type ReadAll<Key, Value> = (db: Database, keys: readonly Key[]) => Promise<Value[]>;

/**
 * Makes all who call `readAll` in one turn of the event loop share it, so the busier the gateway is,
 * the fewer statements it sends for each. The read starts after they have all asked, so it is stale
 * for none of them. It must give one value for each key, the same whoever asks.
 */
export function gathered<Key, Value>(readAll: ReadAll<Key, Value>): ReadAll<Key, Value> {
  const loaders = new WeakMap<Database, DataLoader<readonly Key[], Value[]>>();
  const loaderOn = (db: Database) =>
    new DataLoader(
      async (lists: readonly (readonly Key[])[]) => {
        const values = await readAll(db, ([] as Key[]).concat(...lists));
        let end = 0;
        return lists.map(({ length }) => values.slice(end, (end += length)));
      },
      { cache: false, batchScheduleFn: setImmediate, maxBatchSize: LISTS_PER_STATEMENT },
    );

  return (db, keys) => {
    if (keys.length > LONGEST_GATHERED_LIST) return readAll(db, keys);
    let loader = loaders.get(db);
    if (!loader) loaders.set(db, (loader = loaderOn(db)));
    return loader.load(keys);
  };
}
