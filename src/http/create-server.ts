import { randomUUID } from 'node:crypto';
import { fastify, type FastifyBaseLogger, type FastifyInstance, LogController } from 'fastify';
import { describeFailure } from './failures.js';

const MAX_BODY_BYTES = 8 * 1024 * 1024;

/** An HTTP server with no routes yet: request ids, an access log, and errors as JSON. */
export function createServer(logger: FastifyBaseLogger): FastifyInstance {
  const app = fastify({
    loggerInstance: logger,
    bodyLimit: MAX_BODY_BYTES,
    // Its own log line holds the query string, which can hold a patron's barcode.
    logController: new LogController({ disableRequestLogging: true }),
    genReqId: ({ headers }) =>
      /^[\w-]{1,64}$/.exec(String(headers['x-request-id'] ?? ''))?.[0] ?? randomUUID(),
    // Some callers join a base URL that ends in a slash to a path that starts with one.
    routerOptions: { ignoreDuplicateSlashes: true, ignoreTrailingSlash: true },
  });

  app.addHook('onRequest', (request, reply, done) => {
    void reply.header('x-request-id', request.id);
    done();
  });
  app.addHook('onResponse', ({ log, method, routeOptions }, reply, done) => {
    const ms = Math.round(reply.elapsedTime);
    log.info({ method, route: routeOptions.url, status: reply.statusCode, ms }, 'Answered');
    done();
  });
  app.setErrorHandler((error, request, reply) => {
    const { status, message } = describeFailure(error, request);
    return reply.status(status).send({ message });
  });
  app.setNotFoundHandler((_request, reply) =>
    reply.status(404).send({ message: 'No such route.' }),
  );
  return app;
}
