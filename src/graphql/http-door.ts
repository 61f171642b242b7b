import { ApolloServer } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import type { FastifyPluginAsync } from 'fastify';
import { callerOf, credentialOf, requireCaller } from '../http/authentication.js';
import { describeFailure } from '../http/failures.js';
import type { Context, DoorOptions } from './context.js';
import { presentError } from './errors.js';
import { schema } from './schema.js';

const errorBody = (message: string, code: string): object => ({
  errors: [{ message, extensions: { code } }],
});

/** Queries and mutations at /graphql. */
export const graphqlOverHttp: FastifyPluginAsync<DoorOptions> = async (
  app,
  { runtime, sandbox },
) => {
  const apollo = new ApolloServer<Context>({
    schema,
    logger: runtime.logger,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    persistedQueries: false,
    csrfPrevention: { requestHeaders: ['api_key', 'authorization', 'apollo-require-preflight'] },
    formatError: (formatted, error) => presentError(formatted, error, runtime.logger),
    plugins: [
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();
  app.addHook('onClose', () => apollo.stop());

  const stranger = errorBody(
    'Send a valid key in the api_key header or as a bearer token, or sign in on this site.',
    'UNAUTHENTICATED',
  );
  requireCaller(app, runtime, (reply) => reply.send(stranger), credentialOf);
  app.setErrorHandler((error, request, reply) => {
    const { status, message } = describeFailure(error, request);
    const code = status < 500 ? 'BAD_REQUEST' : 'INTERNAL_SERVER_ERROR';
    return reply.status(status).send(errorBody(message, code));
  });
  app.route({
    url: '/graphql',
    method: ['GET', 'POST'],
    handler: fastifyApolloHandler(apollo, {
      context: async (request) => ({
        runtime,
        sandbox,
        caller: callerOf(request),
        consortium: await runtime.directory.current(),
        refresh: () => Promise.resolve(true),
      }),
    }),
  });
};
