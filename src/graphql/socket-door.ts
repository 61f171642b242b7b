import type { IncomingMessage } from 'node:http';
import type { FastifyPluginCallback } from 'fastify';
import type { GraphQLError, GraphQLFormattedError } from 'graphql';
import { CloseCode } from 'graphql-ws';
import { useServer } from 'graphql-ws/use/ws';
import { type WebSocket, WebSocketServer } from 'ws';
import type { Caller } from '../consortium/access.js';
import { type Credential, credentialOf } from '../http/authentication.js';
import { required } from '../support/collections.js';
import { Loop } from '../support/loop.js';
import type { Context, DoorOptions } from './context.js';
import { presentError } from './errors.js';
import { schema } from './schema.js';

const MAX_MESSAGE_BYTES = 1024 * 1024;
const RECHECK_MS = 1000;
const TRY_AGAIN_LATER = 1013;

/** An open socket, and the access with which it was opened. */
class Visit {
  constructor(
    private readonly socket: WebSocket,
    private readonly credential: Credential,
    readonly caller: Caller,
  ) {}

  /** Closes the socket once its key or user has lost any of that access. */
  async isStillAllowed(): Promise<boolean> {
    const now = await this.credential();
    const { institution, permissions } = this.caller;
    const isAllowed =
      now?.institution.id === institution.id &&
      now.institution.warehouseStaff === institution.warehouseStaff &&
      [...permissions].every((permission) => now.permissions.has(permission));
    if (!isAllowed) this.socket.close(CloseCode.Forbidden, 'Forbidden');
    return isAllowed;
  }
}

/** All operations, subscriptions among them, over graphql-ws at /graphql. */
export const graphqlOverSockets: FastifyPluginCallback<DoorOptions> = (
  app,
  { runtime, sandbox },
  done,
) => {
  const visits = new Map<WebSocket, Visit>();
  const present = (errors: readonly GraphQLError[]): GraphQLFormattedError[] =>
    errors.map((error) => presentError(error.toJSON(), error, runtime.logger));

  async function admit(
    socket: WebSocket,
    request: IncomingMessage,
    key: unknown,
  ): Promise<boolean> {
    const credential = credentialOf(runtime, request, typeof key === 'string' ? key : undefined);
    const caller = await credential();
    if (!caller || socket.readyState !== socket.OPEN) return false;
    visits.set(socket, new Visit(socket, credential, caller));
    socket.once('close', () => visits.delete(socket));
    return true;
  }

  async function contextOf(socket: WebSocket): Promise<Context> {
    const visit = required(visits.get(socket), 'the caller of a socket');
    const isAllowed = await visit.isStillAllowed();
    const context: Context = {
      runtime,
      sandbox,
      // The socket is closing, but this operation would still run.
      caller: isAllowed ? visit.caller : { ...visit.caller, permissions: new Set() },
      consortium: await runtime.directory.current(),
      async refresh() {
        context.consortium = await runtime.directory.current();
        return visit.isStillAllowed();
      },
    };
    return context;
  }

  /**
   * It never settles, since graphql-ws would print a failure raw, statement and all, and close with
   * a code at which clients stop reconnecting.
   */
  function turnAway(socket: WebSocket, err: unknown): Promise<never> {
    runtime.logger.warn({ err }, 'A socket could not be served');
    socket.close(TRY_AGAIN_LATER, 'Try again later');
    return new Promise(() => undefined);
  }

  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  app.server.on('upgrade', (request: IncomingMessage, stream, head: Buffer) => {
    if (!/^\/+graphql\/?(\?|$)/.test(request.url ?? '')) return void stream.destroy();
    sockets.handleUpgrade(request, stream, head, (socket) =>
      sockets.emit('connection', socket, request),
    );
  });
  const server = useServer(
    {
      schema,
      onConnect: ({ extra: { socket, request }, connectionParams }) =>
        admit(socket, request, connectionParams?.apiKey).catch((err) => turnAway(socket, err)),
      context: ({ extra: { socket } }) => contextOf(socket).catch((err) => turnAway(socket, err)),
      onError: (_connection, _id, _operation, errors) => present(errors),
      onNext: (_connection, _id, _operation, _args, { data, errors }) =>
        errors && { data, errors: present(errors) },
    },
    sockets,
  );

  const recheck = new Loop(
    RECHECK_MS,
    async () =>
      void (await Promise.all([...visits.values()].map((visit) => visit.isStillAllowed()))),
    (err) => runtime.logger.debug({ err }, 'Open sockets could not be checked'),
  );
  recheck.start();
  app.addHook('preClose', async () => {
    await recheck.stop();
    await server.dispose();
  });
  done();
};
