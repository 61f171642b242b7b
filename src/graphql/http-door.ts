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

const STRANGER = callerError(
  'Send a valid key in the api_key header or as a bearer token, or sign in on this site.',
  { code: 'UNAUTHENTICATED' },
);

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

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

/** Throws if the call is over a limit. One that is malformed is left for Apollo to refuse. */
function estimateCost(request: FastifyRequest): number {
  const operation = operationIn(request);
  // A body of unstated length may be of any.
  const length = Number(request.headers['content-length'] ?? Infinity);
  try {
    return operation ? admit(operation, length).cost : 0;
  } catch (error) {
    if (error instanceof GraphQLError) return 0;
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

  const meters = new WeakMap<FastifyRequest, Meter>();
  const answer = fastifyApolloHandler(apollo, {
    context: async (request) => ({
      runtime,
      sandbox,
      caller: callerOf(request),
      consortium: await runtime.directory.current(),
      meter: required(meters.get(request), 'the meter of a call'),
      refresh: () => Promise.resolve(true),
    }),
  });
  app.route({
    url: '/graphql',
    method: ['GET', 'POST'],
    handler(request, reply) {
      const cost = estimateCost(request);
      meters.set(request, new Meter(cost));
      return inTurn(cost, () => answer.call(app, request, reply));
    },
  });
};
