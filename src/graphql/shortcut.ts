/**
 * Answers a query that has been compiled without Apollo's pipeline, which would take a fifth of the
 * call's time. Apollo has validated the document, and still answers all else: any call that is
 * unusual, and any query that fails here, which has changed nothing and so can be run again.
 */
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { DocumentNode } from 'graphql';
import type { Context } from './context.js';
import { compiledQueryOf } from './execution.js';
import type { OperationCall } from './limits/admit.js';

/** By the first type that the caller accepts. */
const CONTENT_TYPES = new Map([
  ['*/*', 'application/json; charset=utf-8'],
  ['application/json', 'application/json; charset=utf-8'],
  ['application/graphql-response+json', 'application/graphql-response+json; charset=utf-8'],
]);

/** Whether the body holds the operation as it was read, and nothing besides. */
function isPlain(body: unknown, operation: OperationCall): boolean {
  const read = new Map(Object.entries(operation));
  return Object.entries(body ?? {}).every(([name, value]) => read.get(name) === value);
}

/** False when it has not answered. */
export async function takeShortcut(
  { method, headers: { accept = '*/*' }, body }: FastifyRequest,
  reply: FastifyReply,
  { operation, document }: { operation: OperationCall; document: DocumentNode },
  contextOf: () => Promise<Context>,
): Promise<boolean> {
  const type = CONTENT_TYPES.get(accept.split(',', 1).join());
  const query = compiledQueryOf(document, operation.operationName);
  if (method !== 'POST' || !type || !query || !isPlain(body, operation)) return false;

  const context = await contextOf();
  const { data, errors } = await query.query(undefined, context, operation.variables);
  const refusal = context.meter.settle(data);
  if (errors && !refusal) return false;
  const answer = refusal ? { errors: [refusal], data: null } : { data };
  void reply.type(type).send(`${JSON.stringify(answer)}\n`);
  return true;
}
