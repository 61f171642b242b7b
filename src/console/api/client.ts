import { Client, type CombinedError, fetchExchange, mapExchange } from 'urql';
import { createSignal } from './signal.js';

/** The gateway no longer knows who we are. */
export const sessionLost = createSignal();

/** Whatever is on the screen may be out of date. */
export const outdated = createSignal();

function statusOf(error: CombinedError | undefined): number | undefined {
  return (error?.response as Response | undefined)?.status;
}

export function isSignedOut(error: CombinedError | undefined): boolean {
  return statusOf(error) === 401;
}

export function explain(error: CombinedError): string {
  if (statusOf(error) === 413) return 'That is more than the gateway takes at once.';
  return error.graphQLErrors[0]?.message ?? 'The gateway cannot be reached. Check your connection.';
}

/** It has no cache: other people change these records all day, so each page asks afresh. */
export const client = new Client({
  url: '/graphql',
  // Patron barcodes would otherwise reach the access logs of proxies.
  preferGetMethod: false,
  exchanges: [
    mapExchange({
      onResult({ operation, error }) {
        if (isSignedOut(error)) sessionLost.emit();
        else if (operation.kind === 'mutation') outdated.emit();
      },
    }),
    fetchExchange,
  ],
});
