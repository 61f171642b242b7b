import { EventEmitter, once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';

const CALL_TIMEOUT_MS = 15_000;
const RETRY_MS = 250;
const UNDECIDED = ['PROCESSING', 'PENDING', 'LAS_ITEM_STATUS_PENDING'];

/** Calls the gateways in turn, and again after any failure, as a catalogue behind a balancer would. */
export class Caller {
  retries = 0;
  #turn = 0;

  constructor({ gateways, keys }) {
    Object.assign(this, { gateways, keys });
  }

  async query(institution, query, variables) {
    for (; ; this.retries++, await delay(RETRY_MS)) {
      const { url } = this.gateways[this.#turn++ % this.gateways.length];
      const answer = await fetch(`${url}/graphql`, {
        method: 'POST',
        headers: { 'content-type': 'application/json', api_key: this.keys[institution] },
        body: JSON.stringify({ query, variables }),
        signal: AbortSignal.timeout(CALL_TIMEOUT_MS),
      })
        .then((response) => response.json())
        .catch(() => undefined);
      if (answer?.data && !answer.errors) return answer.data;
    }
  }

  /** The id of the request, or nothing if it was refused. */
  async place({ by, input }) {
    const { requestItem } = await this.query(
      by,
      'mutation ($input: RequestItemInput!) { requestItem(input: $input) { requests { id } } }',
      { input },
    );
    return requestItem.requests[0]?.id;
  }

  async allRequests() {
    const requests = [];
    for (let after, hasMore = true; hasMore;) {
      const { requests: page } = await this.query(
        'RECAP',
        `query ($after: String) { requests(first: 100, after: $after) {
          nodes { id status timeline { id } flaggedSteps { step partner reason } }
          pageInfo { endCursor hasNextPage }
        } }`,
        { after },
      );
      requests.push(...page.nodes);
      ({ endCursor: after, hasNextPage: hasMore } = page.pageInfo);
    }
    return requests;
  }
}

/** Follows every request. When anything goes wrong, it takes its cursor to the other gateway. */
export class Subscriber {
  /** The id of each event, in the order in which they came. */
  heard = [];
  reconnections = 0;
  #statuses = new Map();
  #decisions = new EventEmitter().setMaxListeners(0);
  #cursor;

  constructor({ gateways, keys }) {
    Object.assign(this, { gateways, key: keys.RECAP });
  }

  /** Resolves once it is listening. */
  start() {
    return new Promise((isListening) => void this.#keepFollowing(isListening));
  }

  /** Resolves with the request's status once the partners have decided it. */
  async outcomeOf(id) {
    if (!this.#statuses.has(id)) await once(this.#decisions, id);
    return this.#statuses.get(id);
  }

  async #keepFollowing(isListening) {
    for (; ; this.reconnections++, await delay(RETRY_MS)) {
      const { url } = this.gateways[this.reconnections % this.gateways.length];
      const socket = createClient({
        url: `${url.replace('http', 'ws')}/graphql`,
        webSocketImpl: WebSocket,
        connectionParams: { apiKey: this.key },
        retryAttempts: 0,
      });
      await this.#follow(socket, isListening).catch(() => undefined);
      await socket.dispose().catch(() => undefined);
    }
  }

  async #follow(socket, isListening) {
    const updates = socket.iterate({
      query: `subscription ($after: String) {
        requestUpdated(after: $after) { cursor event { id } request { id status } }
      }`,
      variables: { after: this.#cursor },
    });
    // A socket's operations start in order, so this one's answer shows that the first has started.
    await socket.iterate({ query: '{ viewer { name } }' }).next();
    isListening();

    for await (const { data, errors } of updates) {
      if (errors) return;
      const { cursor, event, request } = data.requestUpdated;
      this.#cursor = cursor;
      this.heard.push(event.id);
      if (UNDECIDED.includes(request.status)) continue;
      this.#statuses.set(request.id, request.status);
      this.#decisions.emit(request.id);
    }
  }
}
