/**
 * Runs validated operations. A query or subscription that keeps coming is compiled by graphql-jit.
 * All else is left to graphql-js, which is the reference: mutations, whose order graphql-jit does
 * not keep after an error, and whatever graphql-jit would have to word an error for.
 */
import type { ApolloServerOptionsWithGateway } from '@apollo/server';
import {
  createSourceEventStream,
  type DocumentNode,
  execute as interpret,
  type ExecutionArgs,
  type ExecutionResult,
  getOperationAST,
  GraphQLError,
  type GraphQLSchema,
  OperationTypeNode,
} from 'graphql';
import { type CompiledQuery, compileQuery, isCompiledQuery } from 'graphql-jit';
import { LRUCache } from 'lru-cache';
import type { Context } from './context.js';

/** Compiling costs as much as many runs, so it is not for a document that comes once or twice. */
export const RUNS_BEFORE_COMPILING = 5;
const MOST_DOCUMENTS = 200;
const LONGEST_DOCUMENT = 4000;

/** graphql-jit makes names in its code out of aliases, which an underscore can confuse. */
const isPlain = (text: string): boolean =>
  text.length <= LONGEST_DOCUMENT && !/[@_]/.test(text.replace(/\b__typename\b/g, ''));

interface Usage {
  runs: number;
  /** By operation name. Null where compiling is of no use. */
  compiled: Map<string, CompiledQuery | null>;
}

/** By the document's text. There is only one schema. */
const usages = new LRUCache<string, Usage>({ max: MOST_DOCUMENTS });

function usageOf(text: string): Usage | undefined {
  if (!usages.has(text) && isPlain(text)) usages.set(text, { runs: 0, compiled: new Map() });
  return usages.get(text);
}

function compiledFor({ schema, document, operationName }: ExecutionArgs): CompiledQuery | null {
  const operation = getOperationAST(document, operationName);
  if (!operation || !document.loc || operation.operation === OperationTypeNode.MUTATION)
    return null;
  const usage = usageOf(document.loc.source.body);
  if (!usage || ++usage.runs <= RUNS_BEFORE_COMPILING) return null;

  const name = operation.name?.value ?? '';
  if (!usage.compiled.has(name)) {
    const compiled = compileQuery(schema, document, name || undefined);
    usage.compiled.set(name, isCompiledQuery(compiled) ? compiled : null);
  }
  return usage.compiled.get(name) ?? null;
}

/** A query that has been validated and compiled already, and so is known to be good. */
export function compiledQueryOf(
  document: DocumentNode,
  operationName?: string | null,
): CompiledQuery | undefined {
  const operation = getOperationAST(document, operationName);
  if (operation?.operation !== OperationTypeNode.QUERY || !document.loc) return undefined;
  const { compiled } = usages.get(document.loc.source.body) ?? {};
  return compiled?.get(operation.name?.value ?? '') ?? undefined;
}

/** graphql-jit's errors only pass for GraphQLErrors: they lack parts that Apollo relies on. */
function standardError({ message, path, locations, originalError }: GraphQLError): GraphQLError {
  if (originalError instanceof GraphQLError && originalError.path) return originalError;
  return Object.assign(new GraphQLError(message, { path, originalError }), { locations });
}

export async function execute(args: ExecutionArgs): Promise<ExecutionResult> {
  const compiled = compiledFor(args);
  if (!compiled) return interpret(args);
  const result = await compiled.query(args.rootValue, args.contextValue, args.variableValues);
  if (!result.errors) return result;
  // Nothing was changed, so it can be run again.
  if (result.errors.some(({ originalError }) => !originalError)) return interpret(args);
  return { data: result.data, errors: result.errors.map(standardError) };
}

export async function subscribe(
  args: ExecutionArgs,
): Promise<AsyncIterableIterator<ExecutionResult> | ExecutionResult> {
  const source = await createSourceEventStream(args);
  if (!(Symbol.asyncIterator in source)) return source;
  const events = source[Symbol.asyncIterator]();
  const results: AsyncIterableIterator<ExecutionResult> = {
    async next() {
      const step = await events.next();
      if (step.done) return { done: true, value: undefined };
      return { done: false, value: await execute({ ...args, rootValue: step.value }) };
    },
    async return() {
      await events.return?.();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]: () => results,
  };
  return results;
}

/** Apollo takes an executor of one's own only from what it calls a gateway. */
export function executorFor(
  schema: GraphQLSchema,
): ApolloServerOptionsWithGateway<Context>['gateway'] {
  return {
    onSchemaLoadOrUpdate(announce) {
      announce({ apiSchema: schema, coreSupergraphSdl: '' });
      return () => undefined;
    },
    load: () =>
      Promise.resolve({
        executor: ({ document, request, context }) =>
          execute({
            schema,
            document,
            contextValue: context,
            operationName: request.operationName,
            variableValues: request.variables,
          }),
      }),
    stop: () => Promise.resolve(),
  };
}
