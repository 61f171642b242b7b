import assert from 'node:assert/strict';
import { once } from 'node:events';
import { WebSocket } from 'ws';
import { LOOPBACK } from '../../scripts/services/host.js';
import { assertAccepted, requestCalls } from '../harness/calls.js';
import { barcodeOf } from '../harness/catalog.js';
import { atMost, interleave, median, p99, report, reportRatio, shown } from '../harness/figures.js';
import { drive, post } from '../harness/load.js';
import { until } from '../harness/program.js';

export const title = 'One event to many subscribers';

const EVENTS_PER_ROUND = 5;
const KEYS = ['demo-pul', 'demo-cul', 'demo-nypl', 'demo-hl'];
const QUERY = 'subscription { availabilityChanged { item { barcode availability } } }';
/** Large messages, so that the operating system's buffers soon fill. */
const WORDY_QUERY = `subscription { availabilityChanged { item { ${'a'.repeat(1500)}: barcode } } }`;

async function open({ port }, protocol) {
  const socket = new WebSocket(`ws://${LOOPBACK}:${port}/graphql`, protocol);
  await once(socket, 'open');
  return socket;
}

async function subscribe(gateway, apiKey, query) {
  const socket = await open(gateway, 'graphql-transport-ws');
  const exchange = (...messages) => {
    for (const message of messages) socket.send(JSON.stringify(message));
    return once(socket, 'message');
  };
  await exchange({ type: 'connection_init', payload: { apiKey } });
  await exchange({ id: '1', type: 'subscribe', payload: { query } }, { type: 'ping' });
  return socket;
}

async function crowd(size, join) {
  const sockets = [];
  while (sockets.length < size) {
    const length = Math.min(100, size - sockets.length);
    sockets.push(...(await Promise.all(Array.from({ length }, (_, at) => join(at)))));
  }
  return sockets;
}

const messageAbout = (barcode) => ({
  id: '1',
  type: 'next',
  payload: { data: { availabilityChanged: { item: { barcode, availability: 'NOT_AVAILABLE' } } } },
});

/** How long after the call that causes an event each socket has heard of it. */
async function timeEvent(sockets, barcode, cause) {
  const expected = Buffer.from(JSON.stringify(messageAbout(barcode)));
  const latencies = [];
  let wrong;
  const hear = (message) => {
    latencies.push(performance.now() - started);
    if (!expected.equals(message)) wrong = String(message);
  };
  for (const socket of sockets) socket.once('message', hear);
  const started = performance.now();
  await cause();
  await until('all have heard', () => latencies.length === sockets.length);
  assert.equal(wrong, undefined);
  return latencies;
}

async function fanOut(stage, gateway) {
  const { rounds, subscribers } = stage.options;
  const broadcast = await stage.contender('broadcast');
  const ours = await crowd(subscribers, (at) => subscribe(gateway, KEYS[at % KEYS.length], QUERY));
  const theirs = await crowd(subscribers, () => open(broadcast));

  const round = (sockets, cause, rest) => async () => {
    const latencies = [];
    for (const barcode of await stage.takeItems(EVENTS_PER_ROUND)) {
      latencies.push(...(await timeEvent(sockets, barcode, () => cause(barcode))));
      await rest?.();
    }
    return p99(latencies);
  };
  const request = (barcode) =>
    drive(gateway, requestCalls([barcode]), { connections: 1, onAnswer: assertAccepted });
  const announce = (barcode) =>
    drive(broadcast, [post('/', messageAbout(barcode))], { connections: 1 });
  const { Shelfbus, bare } = await interleave(rounds, {
    Shelfbus: round(ours, request, () => stage.settled()),
    bare: round(theirs, announce),
  });
  for (const socket of [...ours, ...theirs]) socket.terminate();

  report(
    `Shelfbus, p99 of ${shown(subscribers)}, from the call to requestItem`,
    median(Shelfbus),
    'ms',
  );
  report('bare ws broadcast, p99', median(bare), 'ms');
  reportRatio('to the broadcast', Shelfbus, bare, atMost(3));
}

/** One subscriber stops reading, while another shows that the events have gone out. */
async function stall(stage, gateway) {
  const { stalledEvents } = stage.options;
  const [stalled, reading] = await crowd(2, () => subscribe(gateway, 'demo-recap', WORDY_QUERY));
  stalled.pause();
  let [sent, heard, bytes] = [0, 0, 0];
  reading.on('message', (message) => {
    assert.ok(message.includes(barcodeOf(1)));
    heard++;
    bytes += message.length;
  });
  const megabytesAfter = async (count) => {
    const event = ['availability', 1, '{"availability":"AVAILABLE"}', new Date()];
    await stage.pool.query('INSERT INTO event_t (TOPIC, SUBJECT_ID, DATA, CREATED_DATE) VALUES ?', [
      Array(count).fill(event),
    ]);
    sent += count;
    await until('the events are out', () => heard === sent);
    return gateway.megabytesHeld();
  };

  const before = await megabytesAfter(Math.ceil(stalledEvents / 4));
  bytes = 0;
  const after = await megabytesAfter(stalledEvents);
  for (const socket of [stalled, reading]) socket.terminate();
  report(
    `${shown(stalledEvents)} events that a stalled subscriber left unread`,
    bytes / 2 ** 20,
    'MB',
  );
  report("growth of the gateway's memory meanwhile", after - before, 'MB', atMost(2));
}

export async function run(stage) {
  await fanOut(stage, await stage.gateway());
  await stage.clear();
  await stall(stage, await stage.gateway());
}
