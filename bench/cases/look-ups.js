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

export const beforeGrowth = (stage) => stage.copyCatalog('small');

/** Given a kind of call, the result makes what runs one round of it on this catalogue. */
async function roundsOn(stage, { stock, env }) {
  const { rounds, samples } = stage.options;
  const gateway = await stage.gateway(env);
  const [run, found] = await answersOf(gateway, [bibCall(1), searchCall(101)]);
  assert.equal(run.length, LONG_RUN);
  const titles = found.data.search.nodes.map(({ bib }) => bib.title);
  assert.equal(titles.filter((text) => text.includes(rareWordOf(101))).length, 3);

  return (makeCall) => {
    const calls = callsOf(makeCall, stock, samples * (rounds + WARM_UPS));
    return async () => (await drive(gateway, calls.splice(-samples), { connections: 1 })).latencies;
  };
}

export async function afterGrowth(stage, copy) {
  const [onSmall, onLarge] = [
    await roundsOn(stage, copy),
    await roundsOn(stage, { stock: stage.stock }),
  ];
  for (const [name, makeCall] of Object.entries(CALLS)) {
    const sizes = { small: onSmall(makeCall), large: onLarge(makeCall) };
    const latencies = await interleave(stage.options.rounds, sizes, WARM_UPS);
    const [small, large] = [latencies.small.flat(), latencies.large.flat()];
    const label = `${name} (median ×${shown(median(large) / median(small))})`;
    const both = `${shown(p99(small))} to ${shown(p99(large))} ms`;
    report(label, p99(large) / p99(small), both, atMost(1.5));
  }
}
