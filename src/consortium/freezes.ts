import type { Transaction } from '../db/session.js';
import { Topic } from '../workflow/feed.js';
import type { Consortium } from './consortium.js';

/** Its subject is the institution. */
export const FREEZE_EVENTS = new Topic<{ frozen: boolean }>('freeze');

/** A freeze changes what is shown of millions of items, and writes to none: one event stands for all. */
export function announceFreezes(tx: Transaction, before: Consortium, after: Consortium): void {
  for (const { id, circulation } of before.institutions) {
    const { frozen } = after.institution(id).circulation;
    if (frozen !== circulation.frozen) FREEZE_EVENTS.write(tx, id, { frozen }, new Date());
  }
}
