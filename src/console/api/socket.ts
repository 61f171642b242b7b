import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import { print } from 'graphql';
import { CloseCode, createClient } from 'graphql-ws';
import { useSyncExternalStore } from 'react';
import { outdated } from './client.js';
import { createSignal } from './signal.js';

const PING_MS = 10_000;
const LONGEST_RETRY_MS = 10_000;

const connectionChanged = createSignal();
let isDropped = false;
let followers = 0;
let pongDeadline: number | undefined;

function setDropped(value: boolean): void {
  clearTimeout(pongDeadline);
  isDropped = value;
  connectionChanged.emit();
}

const socket = createClient({
  url: new URL('/graphql', location.href).href.replace(/^http/, 'ws'),
  lazyCloseTimeout: 60_000,
  keepAlive: PING_MS,
  retryAttempts: Infinity,
  shouldRetry: () => true,
  retryWait: (retries) =>
    new Promise((resolve) => setTimeout(resolve, Math.min(500 * 2 ** retries, LONGEST_RETRY_MS))),
  on: {
    connected() {
      setDropped(false);
      // A follower that has had no update yet has no cursor to resume from.
      outdated.emit();
    },
    closed(event) {
      const { code } = event as { code: CloseCode | 1000 };
      setDropped(code !== 1000);
      // Asking again tells a lost session from a change of roles.
      if (code === CloseCode.Forbidden) outdated.emit();
    },
    // After a laptop's sleep, a dead socket can look open for minutes.
    ping(received) {
      if (!received) pongDeadline = window.setTimeout(() => socket.terminate(), PING_MS);
    },
    pong(received) {
      if (received) clearTimeout(pongDeadline);
    },
  },
});

/** Whether live updates are interrupted. */
export function useIsReconnecting(): boolean {
  return useSyncExternalStore(connectionChanged.listen, () => isDropped && followers > 0);
}

/**
 * Follows a subscription whose field is aliased `update`, until the returned function is called.
 * After a dropped socket it resumes from the last `cursor`, if any, so that no update is missed.
 */
export function follow<Update extends object, Variables extends object>(
  subscription: TypedDocumentNode<{ update: Update }, Variables>,
  variables: Variables,
  onUpdate: (update: Update) => void,
): () => void {
  // graphql-ws sends this very object again each time that it reconnects.
  const resumable: Record<string, unknown> = { ...variables, after: null };
  const unsubscribe = socket.subscribe<{ update: Update }>(
    { query: print(subscription), variables: resumable },
    {
      next({ data }) {
        if (!data) return;
        if ('cursor' in data.update) resumable.after = data.update.cursor;
        onUpdate(data.update);
      },
      error: () => setDropped(true),
      complete: () => undefined,
    },
  );
  followers++;
  return () => {
    unsubscribe();
    followers--;
    connectionChanged.emit();
  };
}
