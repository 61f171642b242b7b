import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { Forbidden } from '../consortium/access.js';
import { InputError } from '../support/input-error.js';
import type { Logger } from '../support/logger.js';

function causeOf(error: unknown): unknown {
  if (!(error instanceof GraphQLError && error.originalError)) return error;
  // What a subscription's source throws has neither a path nor a place in the query.
  return error.path || !error.nodes ? error.originalError : error;
}

/** The caller's own mistakes are spelled out. Our faults are logged, and the caller gets no detail. */
export function presentError(
  formatted: GraphQLFormattedError,
  error: unknown,
  logger: Logger,
): GraphQLFormattedError {
  const cause = causeOf(error);
  if (cause instanceof Forbidden) return { ...formatted, extensions: { code: 'FORBIDDEN' } };
  if (cause instanceof InputError) return { ...formatted, extensions: { code: 'BAD_USER_INPUT' } };
  if (cause instanceof GraphQLError) return formatted;
  logger.error({ err: cause, path: formatted.path }, 'A GraphQL operation failed');
  return {
    ...formatted,
    message: 'The gateway failed. Trying again may help.',
    extensions: { code: 'INTERNAL_SERVER_ERROR' },
  };
}
