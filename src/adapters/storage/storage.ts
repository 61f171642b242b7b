import type { Readable } from 'node:stream';

export type Content = Buffer | AsyncIterable<Buffer>;

/**
 * Where files are kept for partners to fetch. Keys are paths with `/`, made by the gateway itself.
 * Each method throws `PartnerOutage` when the storage is at fault, and may simply be called again.
 */
export interface Storage {
  /** Readers see the whole file or none of it, even if this process dies meanwhile. */
  put(key: string, content: Content): Promise<void>;
  /** Null when there is no such file. */
  get(key: string): Promise<Readable | null>;
  remove(key: string): Promise<void>;
}

/** Under the root, beside what partners read. Anything in it may go once no export is running. */
export const UNFINISHED = '.unfinished';
