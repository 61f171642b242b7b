import assert from 'node:assert/strict';
import { assertAccepted, requestCalls } from '../harness/calls.js';
import { atLeast, report, shown } from '../harness/figures.js';
import { drive } from '../harness/load.js';

export const title = 'Requests settled through the sandbox and ActiveMQ';

const A_YEAR = 250_000;

/** Requests a second, from the first call until the outbox is empty. */
async function settle(stage, gateway, count) {
  const calls = requestCalls(await stage.takeItems(count));
  const lastId = await stage.value('SELECT MAX(REQUEST_ID) FROM request_item_t');
  const orders = await stage.partners.ask('orders');

  const started = performance.now();
  await drive(gateway, calls, { connections: 8, onAnswer: assertAccepted });
  await stage.settled();
  const seconds = (performance.now() - started) / 1000;

  const placed = await stage.value(
    'SELECT COUNT(*) FROM request_item_t WHERE REQUEST_ID > ? AND REQUEST_STATUS_ID = ?',
    [lastId, stage.ids.status.RETRIEVAL_ORDER_PLACED],
  );
  assert.deepEqual([placed, (await stage.partners.ask('orders')) - orders], [count, count]);
  return count / seconds;
}

export async function run(stage) {
  const many = stage.options.requests;
  const few = Math.ceil(many / 10);
  const gateway = await stage.gateway();
  await settle(stage, gateway, Math.ceil(few / 2));
  const before = await settle(stage, gateway, few);
  const rate = await settle(stage, gateway, many);
  const after = await settle(stage, gateway, few);

  report(`${shown(few)} requests, before`, before, 'requests/s');
  report(`${shown(many)} requests`, rate, 'requests/s');
  report(`${shown(few)} requests, after`, after, 'requests/s');
  report('the many to the few', rate / ((before + after) / 2), '', atLeast(0.8));
  report(`a year's ${shown(A_YEAR)} at that rate`, A_YEAR / rate / 60, 'minutes');
}
