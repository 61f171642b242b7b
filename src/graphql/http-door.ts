import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import type { FastifyPluginAsync, FastifyRequest } from 'fastify';
import { type DocumentNode, GraphQLError } from 'graphql';
import { callerOf, credentialOf, requireCaller } from '../http/authentication.js';
import { describeFailure } from '../http/failures.js';
import { required } from '../support/collections.js';
import { parseJson } from '../support/json.js';
import type { Context, DoorOptions } from './context.js';
import { callerError, extensionsOf, presentError } from './errors.js';
import { executorFor } from './execution.js';
import { admit, documentCache, type OperationCall } from './limits/admit.js';
import { Meter } from './limits/meter.js';
import { inTurn } from './limits/turns.js';
import { schema } from './schema.js';
import { takeShortcut } from './shortcut.js';

const STRANGER = callerError(
  'Send a valid key in the api_key header or as a bearer token, or sign in on this site.',
  { code: 'UNAUTHENTICATED' },
);

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function operationIn({ method, body, url }: FastifyRequest): OperationCall | null {
  // Decoded as Apollo will decode it, so that what is checked is what runs.
  const fields =
    method === 'POST' ? body : Object.fromEntries(new URL(url, 'http://localhost').searchParams);
  if (!isObject(fields) || typeof fields.query !== 'string') return null;
  const { query, operationName, variables: given } = fields;
  const variables = typeof given === 'string' ? parseJson(given) : given;
  return {
    query,
    operationName: typeof operationName === 'string' ? operationName : null,
    variables: isObject(variables) ? variables : null,
  };
}

/** Throws if the call is over a limit. Null for one that is malformed, which Apollo will refuse. */
function admitCall(request: FastifyRequest) {
  const operation = operationIn(request);
  // A body of unstated length may be of any.
  const length = Number(request.headers['content-length'] ?? Infinity);
  try {
    return operation && { operation, ...admit(operation, length) };
  } catch (error) {
    if (error instanceof GraphQLError) return null;
    throw error;
  }
}

/** Apollo's own store does not count the text that each document keeps alive. */
function documentStore() {
  const documents = documentCache<DocumentNode>((document) => document);
  return {
    get: (key: string) => Promise.resolve(documents.get(key)),
    set: (key: string, document: DocumentNode) =>
      Promise.resolve(void documents.set(key, document)),
    delete: (key: string) => Promise.resolve(documents.delete(key)),
  };
}

const settleMeter: ApolloServerPlugin<Context> = {
  requestDidStart: () =>
    Promise.resolve({
      willSendResponse({ contextValue, response: { body } }) {
        if (body.kind !== 'single') return Promise.resolve();
        const refusal = contextValue.meter.settle(body.singleResult.data);
        if (refusal) body.singleResult = { data: null, errors: [refusal.toJSON()] };
        return Promise.resolve();
      },
    }),
};

/** Queries and mutations at /graphql. */
export const graphqlOverHttp: FastifyPluginAsync<DoorOptions> = async (
  app,
  { runtime, sandbox },
) => {
  const apollo = new ApolloServer<Context>({
    gateway: executorFor(schema),
    logger: runtime.logger,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    persistedQueries: false,
    documentStore: documentStore(),
    csrfPrevention: { requestHeaders: ['api_key', 'authorization', 'apollo-require-preflight'] },
    formatError: (formatted, error) => presentError(formatted, error, runtime.logger),
    plugins: [
      settleMeter,
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();
  app.addHook('onClose', () => apollo.stop());

  requireCaller(app, runtime, (reply) => reply.send({ errors: [STRANGER] }), credentialOf);
  app.setErrorHandler((error, request, reply) => {
    const { status, message } = describeFailure(error, request);
    const code =
      status === 413 ? 'LIMIT_EXCEEDED' : status < 500 ? 'BAD_REQUEST' : 'INTERNAL_SERVER_ERROR';
    const errors = [callerError(message, extensionsOf(error) ?? { code })];
    return reply.status(status).send({ errors });
  });

  const costs = new WeakMap<FastifyRequest, number>();
  const contextOf = async (request: FastifyRequest): Promise<Context> => ({
    runtime,
    sandbox,
    caller: callerOf(request),
    consortium: await runtime.directory.current(),
    meter: new Meter(required(costs.get(request), 'the cost of a call')),
    refresh: () => Promise.resolve(true),
  });
  const answer = fastifyApolloHandler(apollo, { context: contextOf });
  app.route({
    url: '/graphql',
    method: ['GET', 'POST'],
    handler(request, reply) {
      const call = admitCall(request);
      const cost = call?.cost ?? 0;
      costs.set(request, cost);
      return inTurn(cost, async () =>
        call && (await takeShortcut(request, reply, call, () => contextOf(request)))
          ? reply
          : answer.call(app, request, reply),
      );
    },
  });
};
