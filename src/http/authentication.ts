import type { IncomingMessage } from 'node:http';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Caller } from '../consortium/access.js';
import type { Runtime } from '../consortium/runtime.js';
import { required } from '../support/collections.js';

/** Says who the bearer is at this moment, so that a long-lived socket can ask again. */
export type Credential = () => Promise<Caller | null>;

function keyIn({ headers }: IncomingMessage): string | undefined {
  const { api_key: key, authorization = '' } = headers;
  return typeof key === 'string' ? key : /^Bearer +(\S+)$/i.exec(authorization)?.[1];
}

/** `key` is for sockets, on which a browser cannot set headers. */
export function credentialOf(
  { keys }: Runtime,
  request: IncomingMessage,
  key = keyIn(request),
): Credential {
  return () => (key ? keys.authenticate(key) : Promise.resolve(null));
}

const callers = new WeakMap<FastifyRequest, Caller>();

/** Guards every route of a plugin. Strangers get a 401 before their body is read. */
export function requireCaller(
  app: FastifyInstance,
  runtime: Runtime,
  turnAway: (reply: FastifyReply) => FastifyReply,
): void {
  app.addHook('onRequest', async (request, reply) => {
    const caller = await credentialOf(runtime, request.raw)();
    if (!caller) return turnAway(reply.status(401));
    callers.set(request, caller);
  });
}

export function callerOf(request: FastifyRequest): Caller {
  return required(callers.get(request), 'the caller of a guarded route');
}
