export interface BusMessage {
  body: string;
  headers: Readonly<Record<string, string>>;
}

export interface SendOptions {
  headers?: Record<string, string>;
  /** Whether the message must outlive a restart of the broker. */
  persistent?: boolean;
  /** The broker may drop the message when nobody has taken it by then. */
  expiresInMs?: number;
}

export interface Subscription {
  /** Takes no more messages, and resolves when those in hand are dealt with. */
  close(): Promise<void>;
}

/**
 * Queues and topics, named without a `/queue/` or `/topic/` prefix. Sending resolves once the broker
 * has the message. It never waits for a reconnection: it throws `PartnerOutage` when nothing was
 * sent, and `UncertainOutcome` when the receipt was lost. Subscriptions outlive reconnections.
 */
export interface Bus {
  readonly connected: boolean;
  /** To exactly one consumer of the queue, in any process. */
  send(queue: string, body: string, options?: SendOptions): Promise<void>;
  /** A message is acknowledged when `handle` resolves, and delivered again when it rejects. */
  consume(
    queue: string,
    concurrency: number,
    handle: (message: BusMessage) => Promise<void>,
  ): Subscription;
  /** To everyone who is listening to the topic now. */
  publish(topic: string, body: string, options?: SendOptions): Promise<void>;
  listen(topic: string, hear: (message: BusMessage) => void): Subscription;
  close(): Promise<void>;
}

/** To ActiveMQ, the characters that are left out mean a list of destinations, a wildcard or options. */
export function isDestinationName(name: string): boolean {
  return /^[^\p{Cc}\s,*>?]+$/u.test(name);
}

/** How long a rejected message rests, so that a failing handler does not spin. */
export const REDELIVERY_PAUSE_MS = 250;
