import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import { print } from 'graphql';
import { CloseCode, createClient } from 'graphql-ws';
import { useSyncExternalStore } from 'react';
import { outdated } from './client.js';
import { createSignal } from './signal.js';

const PING_MS = 10_000;
const LONGEST_RETRY_MS = 10_000;

const retryMs = (failures: number) => Math.min(500 * 2 ** failures, LONGEST_RETRY_MS);

const connectionChanged = createSignal();
const followers = new Set<{ hasFailed: boolean }>();
let isDropped = false;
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
  retryWait: (retries) => new Promise((resolve) => setTimeout(resolve, retryMs(retries))),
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
  return useSyncExternalStore(connectionChanged.listen, () =>
    [...followers].some(({ hasFailed }) => isDropped || hasFailed),
  );
}

/**
 * Calls `refresh` for each update of a subscription whose field is aliased `update`, until the
 * returned function is called. After a dropped socket or a failure it resumes from the last
 * `cursor`, if any, so that no update is missed.
 */
export function follow<Variables extends object>(
  subscription: TypedDocumentNode<{ update: object }, Variables>,
  variables: Variables,
  refresh: () => void,
): () => void {
  // graphql-ws sends this very object again each time that it reconnects.
  const resumable: Record<string, unknown> = { ...variables, after: null };
  const follower = { hasFailed: false };
  let failures = 0;
  let stop: () => void;

  function start(): void {
    stop = socket.subscribe<{ update: object }>(
      { query: print(subscription), variables: resumable },
      {
        next({ data }) {
          if (!data) return startAgainLater();
          if ('cursor' in data.update) resumable.after = data.update.cursor;
          failures = 0;
          refresh();
        },
        error: startAgainLater,
        complete: () => undefined,
      },
    );
    follower.hasFailed = false;
    connectionChanged.emit();
    // Something may have happened between the query's answer and the subscription's start.
    refresh();
  }

  /** graphql-ws retries a socket, but not a subscription that the gateway has ended with an error. */
  function startAgainLater(): void {
    if (!followers.has(follower)) return;
    stop();
    const timer = setTimeout(start, retryMs(failures++));
    stop = () => clearTimeout(timer);
    follower.hasFailed = true;
    connectionChanged.emit();
  }

  followers.add(follower);
  start();
  return () => {
    stop();
    followers.delete(follower);
    connectionChanged.emit();
  };
}
