/** An HTTP client that does as little as it can, since it shares its cores with what it measures. */
import { once } from 'node:events';
import { connect } from 'node:net';
import { LOOPBACK } from '../../scripts/services/host.js';

const CALL_LIMIT_MS = 60_000;

/** A call as it goes over the wire, with the key of one of the demo's institutions. */
export function post(path, payload, institution = 'PUL') {
  const body = JSON.stringify(payload);
  const head = [
    `POST ${path} HTTP/1.1`,
    `host: ${LOOPBACK}`,
    `api_key: demo-${institution.toLowerCase()}`,
    'content-type: application/json',
    `content-length: ${Buffer.byteLength(body)}`,
  ];
  return Buffer.from(`${head.join('\r\n')}\r\n\r\n${body}`);
}

export const graphql = (query, variables, institution) =>
  post('/graphql', { query, variables }, institution);

async function openLine(port) {
  const socket = connect({ port, host: LOOPBACK, noDelay: true, timeout: CALL_LIMIT_MS });
  await once(socket, 'connect');
  let received, waiter;
  socket.on('timeout', () => socket.destroy(new Error('A call got no answer.')));
  socket.on('error', (error) => waiter?.reject(error));
  socket.on('end', () => waiter?.reject(new Error('The server hung up.')));
  socket.on('data', (chunk) => {
    received = received ? Buffer.concat([received, chunk]) : chunk;
    const headEnd = received.indexOf('\r\n\r\n');
    if (headEnd < 0) return;
    const head = received.latin1Slice(0, headEnd);
    const body = received.subarray(headEnd + 4);
    if (body.length < Number(/content-length: (\d+)/i.exec(head)?.[1])) return;
    if (head.startsWith('HTTP/1.1 200') && !body.includes('"errors":')) waiter.resolve(body);
    else waiter.reject(new Error(`A call failed: ${received.toString().slice(0, 1000)}`));
  });
  const send = (call) =>
    new Promise((resolve, reject) => {
      [received, waiter] = [undefined, { resolve, reject }];
      socket.write(call);
    });
  return { send, close: () => socket.destroy() };
}

/** The answer to each call, parsed. */
export async function answersOf(server, calls) {
  const answers = [];
  await drive(server, calls, {
    connections: 1,
    onAnswer: (body) => answers.push(JSON.parse(body)),
  });
  return answers;
}

/**
 * Makes each call once or, given `seconds`, goes round them for that long. A connection sends its
 * next call when it has its answer. Any failure fails the run.
 */
export async function drive({ port }, calls, { connections = 16, seconds, onAnswer } = {}) {
  const lines = await Promise.all(Array.from({ length: connections }, () => openLine(port)));
  const latencies = [];
  const started = performance.now();
  let sent = 0;
  const hasMore = () =>
    seconds ? performance.now() - started < seconds * 1000 : sent < calls.length;
  const work = async ({ send }) => {
    while (hasMore()) {
      const sentAt = performance.now();
      const body = await send(calls[sent++ % calls.length]);
      latencies.push(performance.now() - sentAt);
      onAnswer?.(body);
    }
  };
  await Promise.all(lines.map(work)).finally(() => lines.forEach(({ close }) => close()));
  return { rate: latencies.length / ((performance.now() - started) / 1000), latencies };
}
