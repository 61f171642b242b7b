import type { z } from 'zod';

/** A mistake in what a person supplied. The message says what to fix and is safe to show. */
export class InputError extends Error {
  override name = 'InputError';
}

/** One line per problem, each naming its field: `institutions.PUL.name: Too big…`. */
export function describeIssues(error: z.ZodError): string[] {
  return error.issues.map(({ path, message }) =>
    path.length > 0 ? `${path.join('.')}: ${message}` : message,
  );
}
