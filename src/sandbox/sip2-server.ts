import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import {
  readFrames,
  RESEND_REPLY,
  RESEND_REQUEST,
  writeFrame,
} from '../adapters/ils/sip2/frames.js';
import { Sip2Message } from '../adapters/ils/sip2/message.js';
import type { Dialect } from '../adapters/ils/sip2/settings.js';
import type { SandboxLibrary } from './library.js';
import { Sip2Desk } from './sip2-desk.js';

const MAX_REQUEST_BYTES = 16 * 1024;
const LOGIN = '93';

export interface Sip2ServerOptions {
  /** By default, a free one. */
  port?: number;
  dialect?: Dialect;
  /** Whether to demand checksums. Those that a client sends are checked and echoed either way. */
  checksums?: boolean;
  charset?: string;
  /** Without it, any login or none will do. */
  login?: { user: string; password: string };
}

export interface Sip2Server {
  port: number;
  /** Stops listening and cuts every connection. */
  close(): Promise<void>;
}

/** Serves a simulated library by SIP2, on loopback. */
export async function startSip2Server(
  library: SandboxLibrary,
  options: Sip2ServerOptions = {},
): Promise<Sip2Server> {
  const desk = new Sip2Desk(library, options.dialect ?? 'standard');
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    socket.on('error', () => socket.destroy());
    serve(socket, desk, options).catch(() => socket.destroy());
  });
  await once(server.listen(options.port ?? 0, '127.0.0.1'), 'listening');

  return {
    port: (server.address() as AddressInfo).port,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
}

/** Leaving the loop closes the socket. */
async function serve(socket: Socket, desk: Sip2Desk, options: Sip2ServerOptions): Promise<void> {
  const { login, charset = 'utf-8' } = options;
  let isLoggedIn = !login;
  let lastReply: Buffer | undefined;

  for await (const { text, sequence, checksum } of readFrames(socket, charset, MAX_REQUEST_BYTES)) {
    const framing = { charset, checksums: options.checksums || checksum !== 'absent' };
    let answer: string;
    if (framing.checksums && checksum !== 'good') {
      answer = RESEND_REQUEST;
    } else if (text === RESEND_REPLY && lastReply) {
      socket.write(lastReply);
      continue;
    } else if (text.startsWith(LOGIN)) {
      const given = new Sip2Message(text, 2);
      isLoggedIn = !login || (given.get('CN') === login.user && given.get('CO') === login.password);
      answer = isLoggedIn ? '941' : '940';
    } else {
      answer = isLoggedIn ? await desk.answer(text) : 'hangUp';
    }

    if (answer === 'hangUp') return;
    if (answer === 'stall') continue;
    lastReply = writeFrame(answer, framing, answer === RESEND_REQUEST ? undefined : sequence);
    socket.write(lastReply);
  }
}
