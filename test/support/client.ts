import { print } from 'graphql';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import {
  CancelRequestDocument,
  FollowRequestsDocument,
  GetItemDocument,
  GetRequestDocument,
  RefileItemsDocument,
  RequestItemDocument,
} from './generated/operations.js';

const textOf = (operation) => (typeof operation === 'string' ? operation : print(operation));

/** The events of one subscription, to be awaited one by one. */
class Stream {
  /** Every event so far, taken or not. */
  received = [];
  #taken = 0;
  #failure;
  #wake = () => {};

  constructor(socket, query, variables) {
    const fail = (failure) => {
      this.#failure = failure;
      this.#wake();
    };
    this.close = socket.subscribe(
      { query: textOf(query), variables },
      {
        next: ({ data, errors }) => {
          if (errors) return fail(new Error(errors[0].message, { cause: errors[0] }));
          this.received.push(Object.values(data)[0]);
          this.#wake();
        },
        error: (error) => fail(new Error(error[0]?.message ?? `Closed with ${error.code}`)),
        complete: () => fail(new Error('The subscription ended')),
      },
    );
  }

  /** The next event that matches. Those before it are passed over. */
  async next(matches = () => true) {
    for (;;) {
      while (this.#taken < this.received.length) {
        const event = this.received[this.#taken++];
        if (matches(event)) return event;
      }
      if (this.#failure) throw this.#failure;
      await new Promise((resolve) => (this.#wake = resolve));
    }
  }
}

/** A caller of one gateway with one key, over real HTTP and a real socket. */
export class Client {
  #socket;

  constructor(
    readonly url,
    readonly key,
  ) {}

  /** `body` is sent as it is when it is a string or bytes. `.body` is parsed when it is JSON. */
  async rest(path, body, { method = 'POST', headers = {} } = {}) {
    const isRaw = body === undefined || typeof body === 'string' || body instanceof Uint8Array;
    const response = await fetch(this.url + path, {
      method,
      headers: {
        'content-type': 'application/json',
        ...(this.key && { api_key: this.key }),
        ...headers,
      },
      body: isRaw ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json');
    return {
      status: response.status,
      headers: response.headers,
      body: isJson ? JSON.parse(text) : text,
    };
  }

  /** `{ data, errors }`. */
  async execute(query, variables) {
    return (await this.rest('/graphql', { query: textOf(query), variables })).body;
  }

  /** The data. Throws the first error. */
  async query(query, variables) {
    const { data, errors } = await this.execute(query, variables);
    if (errors) throw new Error(`${errors[0].extensions?.code}: ${errors[0].message}`);
    return data;
  }

  get socket() {
    return (this.#socket ??= createClient({
      url: `${this.url.replace('http', 'ws')}/graphql`,
      webSocketImpl: WebSocket,
      connectionParams: { apiKey: this.key },
      retryAttempts: 0,
      lazyCloseTimeout: 1000,
    }));
  }

  /** Resolves once the gateway is listening for it. */
  async subscribe(query, variables) {
    const stream = new Stream(this.socket, query, variables);
    // A socket's operations start in order, so this one's answer shows that the first has started.
    await new Stream(this.socket, '{ viewer { name } }').next().catch(() => {});
    return stream;
  }

  async close() {
    await this.#socket?.dispose().catch(() => {});
  }

  async item(barcode) {
    return (await this.query(GetItemDocument, { barcode })).item;
  }

  async request(id) {
    return (await this.query(GetRequestDocument, { id })).request;
  }

  /** A retrieval to the caller's first delivery location, unless `input` says otherwise. */
  async requestItem(barcodes, input = {}) {
    const { deliveryLocation, type = 'RETRIEVAL' } = { ...USUAL[this.key], ...input };
    const usual = { type, deliveryLocation, patronBarcode: 'PATRON1', ...(type === 'EDD' && EDD) };
    const variables = { input: { ...usual, itemBarcodes: [barcodes].flat(), ...input } };
    return (await this.query(RequestItemDocument, variables)).requestItem;
  }

  /** The id of a request that must be accepted. */
  async place(barcode, input) {
    const { requests, refusals } = await this.requestItem(barcode, input);
    if (refusals.length > 0) throw new Error(`Refused: ${refusals.map(({ code }) => code)}`);
    return requests[0].id;
  }

  async cancel(id) {
    return (await this.query(CancelRequestDocument, { id })).cancelRequest;
  }

  async refile(input) {
    return (await this.query(RefileItemsDocument, { input })).refileItems;
  }

  follow(variables = {}) {
    return this.subscribe(FollowRequestsDocument, variables);
  }

  /** The request, once it has that status or passes that test. */
  async until(id, wanted) {
    const matches = typeof wanted === 'string' ? ({ status }) => status === wanted : wanted;
    const updates = new Stream(this.socket, FollowRequestsDocument, { ids: [id] });
    try {
      return (await updates.next(({ request }) => matches(request))).request;
    } finally {
      updates.close();
    }
  }
}

const USUAL = {
  'demo-pul': { deliveryLocation: 'PA' },
  'demo-cul': { deliveryLocation: 'CU' },
  'demo-nypl': { deliveryLocation: 'NA' },
  'demo-hl': { deliveryLocation: 'HW' },
};

const EDD = {
  emailAddress: 'reader@example.org',
  chapterTitle: 'Neap tides',
  startPage: '5',
  endPage: '19',
};
