import type { FastifyPluginCallback } from 'fastify';
import type { Runtime } from '../consortium/runtime.js';

export const health: FastifyPluginCallback<{ runtime: Runtime }> = (app, { runtime }, done) => {
  const quiet = { logLevel: 'warn' } as const;

  app.get('/', quiet, () => ({ name: 'Shelfbus', graphql: '/graphql', graphiql: '/graphiql' }));
  app.get('/healthz', quiet, () => ({ alive: true }));

  // The broker is reported but does not count: requests are accepted without it.
  app.get('/readyz', quiet, async (_request, reply) => {
    const database = await runtime.db.rows('SELECT 1').then(
      () => true,
      () => false,
    );
    const state = { ready: database, database, broker: runtime.bus.connected };
    return reply.status(database ? 200 : 503).send(state);
  });
  done();
};
