import type { FastifyPluginCallback, FastifyReply } from 'fastify';
import { readExportFile } from '../collection/export/exports.js';
import type { Runtime } from '../consortium/runtime.js';
import { toId } from '../support/text.js';
import { callerOf, credentialOf, requireCaller } from './authentication.js';
import { describeFailure } from './failures.js';

/** `fileName` must be of our own making. */
function attachment(reply: FastifyReply, fileName: string, type: string): FastifyReply {
  return reply
    .type(type)
    .header('content-disposition', `attachment; filename="${fileName}"`)
    .header('cache-control', 'no-store');
}

/** Files that are too large for a GraphQL answer. They take a key or the console's session. */
export const downloads: FastifyPluginCallback<{ runtime: Runtime }> = (app, { runtime }, done) => {
  const turnAway = (reply: FastifyReply) => reply.send({ message: 'Give a key, or sign in.' });
  requireCaller(app, runtime, turnAway, credentialOf);
  app.setErrorHandler((error, request, reply) => {
    const { status, message } = describeFailure(error, request);
    return reply.status(status).type('application/json').send({ message });
  });

  app.get<{ Params: { id: string; '*': string } }>('/exports/:id/*', async (request, reply) => {
    const { id, '*': name } = request.params;
    const file = await readExportFile(runtime, callerOf(request), toId(id), name);
    if (!file) return reply.status(404).send({ message: 'No finished export of yours has it.' });
    const type = name.endsWith('.zip') ? 'application/zip' : 'application/gzip';
    return attachment(reply, name, type).send(file);
  });
  done();
};
