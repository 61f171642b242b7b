import assert from 'node:assert/strict';
import { availabilityCall, callsOf, itemsCall } from '../harness/calls.js';
import { barcodeOf, LONG_RUN, pick, rareWordOf } from '../harness/catalog.js';
import { atMost, interleave, median, p99, report, shown } from '../harness/figures.js';
import { answersOf, drive, graphql, post } from '../harness/load.js';
import { patronOf } from '../harness/stock.js';

export const title = 'Look-ups and searches as the catalogue grows: p99';

const REQUESTS = `query ($filter: RequestFilter) {
  requests(filter: $filter) { nodes { id status item { barcode } } }
}`;
const SEARCH = `query ($text: String) {
  search(text: $text, field: TITLE) { nodes { bib { title } itemCount } }
}`;

const WARM_UPS = 2;

const upTo = (random, count) => 1 + Math.floor(random() * count);
const requests = (filterOf) => (random, stock) =>
  graphql(REQUESTS, { filter: filterOf(random, stock) }, pick(random, ['PUL', 'HL']));
const bibCall = (id) =>
  post('/sharedCollection/bibAvailabilityStatus', { bibliographicId: id, institutionId: 'SCSB' });
const searchCall = (bibId) => graphql(SEARCH, { text: rareWordOf(bibId) }, 'RECAP');

const CALLS = {
  '20 items by barcode': itemsCall,
  'availability of 50 barcodes': availabilityCall,
  'availability of a bib': (random, { bibs }) => bibCall(1 + upTo(random, bibs - 1)),
  'availability of the bib with 2,000 items': () => bibCall(1),
  'title search': (random, { bibs }) => searchCall(upTo(random, bibs)),
  'requests, unfiltered': requests(() => ({})),
  'requests by patron': requests((random, stock) => ({
    patronBarcode: patronOf(upTo(random, stock.requests)),
  })),
  'requests by item': requests((random, { items }) => ({
    itemBarcode: barcodeOf(upTo(random, items)),
  })),
  'requests by status': requests(() => ({ statuses: ['CANCELED', 'EXCEPTION'] })),
  'requests that are active': requests(() => ({ active: true })),
  'requests by type': requests(() => ({ types: ['EDD'] })),
  'requests by requester': requests(() => ({ requestingInstitution: 'CUL' })),
  'requests by owner': requests(() => ({ owner: 'NYPL' })),
  'requests by warehouse': requests(() => ({ storageLocation: 'HD' })),
  'requests that need attention': requests(() => ({ needsAttention: true })),
};

/** The p99 of each kind of call, over all rounds. */
export async function measure(stage) {
  const { rounds, samples } = stage.options;
  const [gateway, floor] = [await stage.gateway(), await stage.contender('floor')];
  const [run, found] = await answersOf(gateway, [bibCall(1), searchCall(101)]);
  assert.equal(run.length, LONG_RUN);
  const titles = found.data.search.nodes.map(({ bib }) => bib.title);
  assert.equal(titles.filter((text) => text.includes(rareWordOf(101))).length, 3);

  const timed = (server, makeCall) => {
    const calls = callsOf(makeCall, stage.stock, samples * (rounds + WARM_UPS));
    return async () => (await drive(server, calls.splice(-samples), { connections: 1 })).latencies;
  };
  const latencies = await interleave(
    rounds,
    {
      // The two sizes cannot be interleaved, so this shows how much the machine itself changed.
      'control: the floor, 20 items': timed(floor, itemsCall),
      ...Object.fromEntries(
        Object.entries(CALLS).map(([name, call]) => [name, timed(gateway, call)]),
      ),
    },
    WARM_UPS,
  );
  return Object.entries(latencies).map(([name, each]) => [name, each.flat()]);
}

export function compare(small, large) {
  small.forEach(([name, before], at) => {
    const [, after] = large[at];
    const both = `${shown(p99(before))} to ${shown(p99(after))} ms`;
    const target = name.startsWith('control') ? undefined : atMost(1.5);
    report(
      `${name} (median ×${shown(median(after) / median(before))})`,
      p99(after) / p99(before),
      both,
      target,
    );
  });
}
