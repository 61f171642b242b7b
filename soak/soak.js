import { writeFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { auditEvents, auditLogs, auditWork } from './audit.js';
import { Caller, Subscriber } from './callers.js';
import { startCluster } from './cluster.js';
import { catalogXml, Workload } from './workload.js';

const READERS = 32;
/** How long a reader waits for an outcome before asking for the next book, unless something is down. */
const PATIENCE_SECONDS = 10;
const DOWN_MS = 2000;
/** Longer than the longest pause between retries, so that what is still flagged is really stuck. */
const STUCK_MS = 17_000;
/** A step that has been neither done nor flagged for this long is lost. */
const STALLED_MS = 90_000;
const CATCHING_UP_LIMIT_MS = 60_000;
const timeLimitMs = (size) => 300_000 + size * 1000;

/** Under 1%. A short run meets the same three upsets, so it is allowed as many as one of 500. */
const mostFlagged = (size) => Math.ceil(Math.max(size, 500) / 100) - 1;

const say = (text) => console.log(`${process.uptime().toFixed(0).padStart(4)} s  ${text}`);

function upsetsOf({ gateways: [gateway], broker, database }) {
  return [
    { name: 'a gateway', kill: () => gateway.kill(), restart: () => gateway.start() },
    { name: 'the broker', ...broker },
    { name: 'the database', ...database },
  ];
}

/** Sends requests until there are `total`. Half way there, while work is in hand, the upset strikes. */
async function sendThrough(upset, total, { workload, caller, subscriber }) {
  const halfWay = Math.floor((workload.requests.length + total) / 2);
  let struck;
  let isDown = false;

  async function strike() {
    // A subscriber that has had no update has no cursor to come back with.
    while (subscriber.heard.length === 0) await delay(50);
    say(`kill -9 of ${upset.name}, after ${workload.requests.length} requests`);
    isDown = true;
    await upset.kill();
    await delay(DOWN_MS);
    await upset.restart();
    isDown = false;
    say(`${upset.name} is back`);
  }

  async function read() {
    while (workload.requests.length < total) {
      if (workload.requests.length === halfWay) struck = strike();
      const request = workload.next();
      request.id = await caller.place(request);
      const decided = subscriber.outcomeOf(String(request.id)).then((status) => {
        if (status === 'RETRIEVAL_ORDER_PLACED') workload.notePlaced(request);
        return true;
      });
      for (let waited = 0; waited < PATIENCE_SECONDS; waited++) {
        if ((await Promise.race([decided, delay(1000)])) || isDown) break;
      }
    }
  }

  await Promise.all(Array.from({ length: READERS }, read));
  await struck;
}

/** The outbox only says when to count: too early, and a repeat that is yet to come would be missed. */
async function settle(db) {
  const sql = "SELECT TASK_ID AS id, FLAGGED AS flagged FROM outbox_t WHERE KIND = 'request.step'";
  for (let before, changedAt; ; await delay(500)) {
    const steps = await db.rows(sql);
    if (JSON.stringify(steps) !== before) [before, changedAt] = [JSON.stringify(steps), Date.now()];
    const limit = steps.every(({ flagged }) => flagged) ? STUCK_MS : STALLED_MS;
    if (steps.length === 0 || Date.now() - changedAt > limit) return;
  }
}

/** Prints each count, with examples of what it counted, and says whether all are within bounds. */
function report(checks) {
  console.log();
  for (const [label, found, allowed = 0] of checks) {
    const verdict = found.length > allowed ? 'FAILED' : 'ok';
    const bound = allowed ? ` (at most ${allowed})` : '';
    console.log(`${verdict.padEnd(7)}${label}: ${found.length}${bound}`);
    for (const example of found.slice(0, 10)) console.log(`         ${example.slice(0, 300)}`);
  }
  return checks.every(([, found, allowed = 0]) => found.length <= allowed);
}

async function run({ size, logFile }) {
  say('starting MariaDB, ActiveMQ, the sandbox and two gateways');
  const cluster = await startCluster(catalogXml(size));
  const { gateways, sandbox, keys } = cluster;
  const allLines = () => gateways.flatMap(({ lines }) => lines);
  if (logFile) process.on('exit', () => writeFileSync(logFile, `${allLines().join('\n')}\n`));
  const workload = new Workload(sandbox);
  const caller = new Caller(cluster);
  const subscriber = new Subscriber(cluster);
  await subscriber.start();

  say(`sending ${size} requests`);
  const upsets = upsetsOf(cluster);
  for (const [at, upset] of upsets.entries()) {
    const total = Math.round((size * (at + 1)) / upsets.length);
    await sendThrough(upset, total, { workload, caller, subscriber });
  }
  say('all are sent; waiting for them to settle');
  await settle(cluster.db);

  const onFile = await caller.allRequests();
  const limit = Date.now() + CATCHING_UP_LIMIT_MS;
  while (auditEvents(subscriber.heard, onFile).missed[0] && Date.now() < limit) await delay(500);

  const work = auditWork(workload.requests, onFile, sandbox);
  const feed = auditEvents(subscriber.heard, onFile);
  const logs = auditLogs(allLines(), keys);
  say(`${size} requests, ${caller.retries} calls retried, ${work.calls} actions at the partners`);
  say(`${feed.events} events, ${subscriber.reconnections} reconnections, ${logs.lines} log lines`);
  return report([
    ['lost', work.lost],
    ['done twice', work.twice],
    ['flagged for staff', work.flagged, mostFlagged(size)],
    ['events missed', feed.missed],
    ['events heard twice', feed.repeated],
    ['gateways that crashed', gateways.filter(({ crashes }) => crashes).map(({ url }) => url)],
    ['log lines that are not JSON', logs.stray],
    ['log lines with a patron or a key', logs.leaks],
  ]);
}

/** Resolves with whether the promise was kept. */
export function soak(options) {
  const limitMs = timeLimitMs(options.size);
  const overdue = delay(limitMs).then(() => {
    throw new Error(`The soak did not finish within ${limitMs / 1000} s.`);
  });
  return Promise.race([run(options), overdue]);
}
