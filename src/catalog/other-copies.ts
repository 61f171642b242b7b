import type { Caller } from '../consortium/access.js';
import { Item } from '../db/entities/catalog.js';
import { type Condition, readPages } from '../db/paging.js';
import type { Session } from '../db/session.js';
import { LIVE, visibleItems } from './visibility.js';

const MOST_COPIES = 10;

/** For each item, other copies of the same volume that are on the shelf. */
export async function availableCopies(
  session: Session,
  caller: Caller,
  itemIds: readonly number[],
): Promise<Item[][]> {
  const where: Condition[] = [
    LIVE,
    visibleItems(session, caller),
    ['t.ITEM_ID <> wanted.ITEM_ID'],
    ["COALESCE(t.VOLUME_PART_YEAR, '') = COALESCE(wanted.VOLUME_PART_YEAR, '')"],
    ['t.ITEM_AVAIL_STATUS_ID = ?', session.codes.availability.idOf('AVAILABLE')],
  ];
  const from = `item_t wanted
    JOIN bibliographic_item_t mine ON mine.ITEM_ID = wanted.ITEM_ID
    JOIN bibliographic_item_t theirs ON theirs.BIBLIOGRAPHIC_ID = mine.BIBLIOGRAPHIC_ID
    JOIN item_t t ON t.ITEM_ID = theirs.ITEM_ID`;
  const listing = { entity: Item, from, where, parent: 'wanted.ITEM_ID', key: 't.ITEM_ID' };
  const pages = await readPages(session, listing, itemIds, { first: MOST_COPIES });
  // Two copies of a bound-with meet once for each bib.
  return pages.map(({ rows }) => rows.filter((copy, at) => copy.id !== rows[at - 1]?.id));
}
