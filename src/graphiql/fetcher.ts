import { createGraphiQLFetcher, type Fetcher } from '@graphiql/toolkit';
import { createClient } from 'graphql-ws';

const url = new URL('/graphql', location.href).href;

/** Subscriptions get a socket each, since the key in the headers editor may have changed. */
export const fetcher: Fetcher = (operation, options) => {
  const wsClient = createClient({
    url: url.replace(/^http/, 'ws'),
    connectionParams: () => ({ apiKey: keyIn(new Headers(options?.headers)) }),
    // A silent reconnection would hide the updates that were missed meanwhile.
    retryAttempts: 0,
  });
  const send = createGraphiQLFetcher({ url, wsClient, enableIncrementalDelivery: false });
  return send(operation, options);
};

/** A browser cannot put headers on a socket, so the key travels as a connection parameter. */
function keyIn(headers: Headers): string | undefined {
  return headers.get('api_key') || headers.get('authorization')?.replace(/^Bearer\s+/i, '');
}
