/** The calls that more than one case makes. */
import assert from 'node:assert/strict';
import { barcodeOf, seeded } from './catalog.js';
import { interleave, median, report } from './figures.js';
import { answersOf, drive, graphql, post } from './load.js';
import { DELIVERY_CODES } from './stock.js';

const ITEMS = `query ($barcodes: [String!]!) {
  items(barcodes: $barcodes) { barcode availability bibs { title } }
}`;
const REQUEST_ITEM = `mutation ($input: RequestItemInput!) {
  requestItem(input: $input) { requests { id status } refusals { code } }
}`;

/** From all over the catalogue; one in fifty is unknown. */
function barcodes(random, stock, length) {
  return Array.from({ length }, () => barcodeOf(1 + Math.floor(random() * stock.items * 1.02)));
}

export const itemsCall = (random, stock) =>
  graphql(ITEMS, { barcodes: barcodes(random, stock, 20) });

export const availabilityCall = (random, stock) =>
  post('/sharedCollection/itemAvailabilityStatus', { barcodes: barcodes(random, stock, 50) });

export function callsOf(makeCall, stock, length) {
  const random = seeded(3);
  return Array.from({ length }, () => makeCall(random, stock));
}

/** A retrieval of each item, by the partners in turn. */
export function requestCalls(itemBarcodes) {
  const partners = Object.entries(DELIVERY_CODES);
  return itemBarcodes.map((barcode, at) => {
    const [partner, deliveryLocation] = partners[at % partners.length];
    const input = { type: 'RETRIEVAL', itemBarcodes: [barcode], patronBarcode: `R${at}` };
    return graphql(REQUEST_ITEM, { input: { ...input, deliveryLocation } }, partner);
  });
}

export function assertAccepted(body) {
  const { requests, refusals } = JSON.parse(body).data.requestItem;
  assert.deepEqual([requests.map(({ status }) => status), refusals], [['PROCESSING'], []]);
}

async function assertAgreement(servers, calls) {
  const [first, ...others] = await Promise.all(servers.map((each) => answersOf(each, calls)));
  for (const answers of others) assert.deepEqual(answers, first);
  return first;
}

/** Calls a second, by server and round, once their answers are seen to agree and to be fresh. */
export async function raceReads(stage, servers, makeCall) {
  const { rounds, seconds } = stage.options;
  const calls = callsOf(makeCall, stage.stock, 20_000);
  const sample = calls.slice(0, 100);
  const before = await assertAgreement(Object.values(servers), sample);

  const entries = Object.entries(servers).map(([name, server]) => [
    name,
    async () => (await drive(server, calls, { seconds })).rate,
  ]);
  const rates = await interleave(rounds, Object.fromEntries(entries), 3);

  const flip = () =>
    stage.pool.query(
      'UPDATE item_t SET ITEM_AVAIL_STATUS_ID = ? - ITEM_AVAIL_STATUS_ID WHERE BARCODE IN (?)',
      [
        stage.ids.availability.Available + stage.ids.availability['Not Available'],
        sample[0].toString().match(/\d{14}/g),
      ],
    );
  await flip();
  assert.notDeepEqual(await assertAgreement(Object.values(servers), sample), before);
  await flip();

  for (const [name, each] of Object.entries(rates)) report(name, median(each), 'calls/s');
  return rates;
}
