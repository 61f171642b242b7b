import assert from 'node:assert/strict';
import { assertAccepted, requestCalls } from '../harness/calls.js';
import {
  atLeast,
  atMost,
  interleave,
  median,
  p99,
  report,
  reportRatio,
} from '../harness/figures.js';
import { drive } from '../harness/load.js';

export const title = 'Accepting a request';

const TABLES = ['request_item_t', 'event_t', 'item_change_log_t', 'outbox_t'];

export async function run(stage) {
  const { rounds, burst } = stage.options;
  const [gateway, bare] = [await stage.gateway(), await stage.contender('bare-accept')];
  const rowCounts = () =>
    Promise.all(TABLES.map((table) => stage.value(`SELECT COUNT(*) FROM ${table}`)));
  const rowsWritten = {};

  async function accept(server, name) {
    const calls = requestCalls(await stage.takeItems(burst));
    const before = await rowCounts();
    const result = await drive(server, calls, { connections: 8, onAnswer: assertAccepted });
    rowsWritten[name] ??= (await rowCounts()).map((count, at) => count - before[at]);
    return result;
  }

  const results = await interleave(rounds, {
    async bare() {
      const result = await accept(bare, 'bare');
      await stage.pool.query("DELETE FROM outbox_t WHERE KIND = 'bare'");
      return result;
    },
    async hanging() {
      await stage.partners.ask('hang');
      const result = await accept(gateway, 'hanging');
      await stage.partners.ask('answer');
      await stage.settled();
      return result;
    },
    async answering() {
      const result = await accept(gateway, 'answering');
      await stage.settled();
      return result;
    },
  });
  assert.deepEqual(rowsWritten.hanging, rowsWritten.bare);

  const rates = (name) => results[name].map(({ rate }) => rate);
  const tails = (name) => results[name].map(({ latencies }) => p99(latencies));
  const labels = {
    bare: 'a bare route',
    hanging: 'Shelfbus, while every partner hangs',
    answering: 'Shelfbus, while it also works the requests',
  };
  for (const [name, label] of Object.entries(labels)) {
    report(label, median(rates(name)), 'requests/s');
    report('  its p99', median(tails(name)), 'ms');
  }
  reportRatio('to the bare route, accepting only', rates('hanging'), rates('bare'), atLeast(0.5));
  reportRatio('to the bare route, also working', rates('answering'), rates('bare'), atLeast(0.5));
  reportRatio('p99, hanging to answering', tails('hanging'), tails('answering'), atMost(1.2));
}
