import type { Readable } from 'node:stream';
import stompit from 'stompit';
import { PartnerOutage, UncertainOutcome } from '../partner.js';
import type { BrokerAddress, BrokerOptions } from './broker-url.js';
import type { Frame, Headers } from './stomp-message.js';
import { openSocket } from './stomp-socket.js';

/** The broker answered a frame with an error. Its words are the `cause`, and are for logs only. */
export class BrokerRefusal extends PartnerOutage {}

/** stompit's own limits are so low that one long header from a partner would end every connection. */
const FRAME_LIMITS = { maxLineLength: 2 ** 20, maxHeaders: 2000 };

/**
 * One STOMP session, from its socket opening to its loss. stompit does the framing and heartbeats.
 * Incoming frames are routed here, because stompit ends the session, and all the work on it, when
 * the broker refuses one frame or delivers to a subscription that has just been closed.
 */
export class StompConnection {
  /** Resolves once the broker has accepted us, and rejects with the reason if it never does. */
  readonly opened: Promise<void>;
  /** Resolves with the reason. */
  readonly ended: Promise<Error>;
  private readonly client: stompit.Client;
  private readonly awaitingReceipt = new Map<string, (failure?: Error) => void>();
  private readonly receivers = new Map<string, (frame: Frame) => void>();
  private lastId = 0;
  private live = false;

  constructor(
    address: BrokerAddress,
    private readonly options: BrokerOptions,
  ) {
    const { heartbeat, connectTimeout } = options;
    const socket = openSocket(address, options, () => this.logIn(address));
    // Each side beats once per `heartbeat` and is given up after three, so that neither a pause for
    // garbage collection nor a busy event loop costs the connection.
    this.client = new stompit.Client(socket, {
      ...FRAME_LIMITS,
      heartbeat: [3 * heartbeat, heartbeat],
      heartbeatOutputMargin: 2 * heartbeat,
      heartbeatDelayMargin: 2 * heartbeat,
    });
    socket.on('close', () => this.abandon('The broker closed the connection'));

    this.ended = new Promise((resolve) => {
      this.client.on('error', (reason: Error) => {
        this.live = false;
        for (const settle of this.awaitingReceipt.values()) {
          settle(new UncertainOutcome('The broker did not confirm the message', { cause: reason }));
        }
        resolve(reason);
      });
    });

    const timer = setTimeout(() => this.abandon('The broker did not answer'), connectTimeout);
    this.opened = new Promise<void>((resolve, reject) => {
      this.client.once('connect', () => {
        this.live = true;
        this.route('MESSAGE', (frame) => {
          this.receivers.get(frame.headers.subscription ?? '')?.(frame);
        });
        this.route('RECEIPT', (frame) => this.settlerFor(frame)?.());
        this.route('ERROR', (frame) => this.onError(frame));
        resolve();
      });
      void this.ended.then(reject);
    }).finally(() => clearTimeout(timer));
  }

  get isOpen(): boolean {
    return this.live;
  }

  send({ headers, body }: Frame): Promise<void> {
    return this.request('SEND', headers, body);
  }

  subscribe(headers: Headers, receive: (frame: Frame) => void) {
    const id = String(++this.lastId);
    this.receivers.set(id, receive);
    return {
      confirmed: this.request('SUBSCRIBE', { ...headers, id }).catch((error: unknown) => {
        this.receivers.delete(id);
        throw error;
      }),
      /** Never fails: a lost connection has no subscriptions either. */
      cancel: async () => {
        if (this.receivers.delete(id)) await this.request('UNSUBSCRIBE', { id }).catch(() => {});
      },
    };
  }

  /** Does nothing once the connection is lost: the broker has taken the message back by then. */
  acknowledge({ headers }: Frame): void {
    if (this.live) this.client.sendFrame('ACK', { id: headers.ack }).end();
  }

  /** The receipt for DISCONNECT shows that the broker has read every acknowledgement before it. */
  async close(): Promise<void> {
    await this.request('DISCONNECT', {}).catch(() => {});
    this.abandon('The bus was closed');
  }

  private logIn({ host, login, passcode }: BrokerAddress): void {
    this.client.connect({ 'accept-version': '1.2', host, login, passcode });
    this.route('ERROR', (frame) => this.onError(frame));
  }

  private request(command: string, headers: Headers, body?: Buffer): Promise<void> {
    if (!this.live) return Promise.reject(new PartnerOutage('The broker is not connected'));
    return new Promise((resolve, reject) => {
      const receipt = String(++this.lastId);
      // Frames are answered in order, so whatever follows an overdue one is stuck as well.
      const timer = setTimeout(
        () => this.abandon('The broker sent no receipt in time'),
        this.options.receiptTimeout,
      );
      this.awaitingReceipt.set(receipt, (failure) => {
        clearTimeout(timer);
        this.awaitingReceipt.delete(receipt);
        if (failure) reject(failure);
        else resolve();
      });
      const frame = this.client.sendFrame(command, { ...headers, receipt });
      if (body?.length) frame.write(body);
      frame.end();
    });
  }

  private settlerFor({ headers }: Frame) {
    return this.awaitingReceipt.get(headers['receipt-id'] ?? '');
  }

  private onError(frame: Frame): void {
    const words = frame.headers.message ?? 'The broker reported an error';
    const settle = this.settlerFor(frame);
    if (settle) settle(new BrokerRefusal('The broker refused the message', { cause: words }));
    else this.abandon(words);
  }

  /** Every body is read at once and to its end, since an unread one blocks all that follow it. */
  private route(command: string, handle: (frame: Frame) => void): void {
    this.client.setCommandHandler(command, (stream) => {
      // The published types call an incoming frame a Writable.
      const incoming = stream as unknown as Readable & { headers: Headers };
      const chunks: Buffer[] = [];
      incoming.on('data', (chunk: Buffer) => chunks.push(chunk));
      incoming.on('end', () => handle({ headers: incoming.headers, body: Buffer.concat(chunks) }));
    });
  }

  private abandon(reason: string): void {
    this.client.destroy(new Error(reason));
  }
}
