import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../../support/logger.js';
import { type BusMessage, REDELIVERY_PAUSE_MS } from './bus.js';
import { InHand } from './in-hand.js';
import type { StompConnection } from './stomp-connection.js';
import { copyOf, decodeMessage, type Frame, hasExpired } from './stomp-message.js';

interface Delivery {
  frame: Frame;
  /** Only the connection that brought a message may acknowledge it. */
  connection: StompConnection;
}

/** Works through a queue's messages, at most `concurrency` at a time. */
export class StompConsumer {
  // The broker's prefetch limit is not enough: it starts afresh with each connection, while the
  // messages from the last one may still be in hand.
  private waiting: Delivery[] = [];
  private readonly inHand = new InHand();
  private stopped = false;

  constructor(
    private readonly concurrency: number,
    private readonly handle: (message: BusMessage) => Promise<void>,
    private readonly logger: Logger,
  ) {}

  take(delivery: Delivery): void {
    this.waiting.push(delivery);
    this.startWaiting();
  }

  /** Messages that were never started go back to the broker when the subscription ends. */
  stop(): Promise<void> {
    this.stopped = true;
    return this.inHand.settled();
  }

  private startWaiting(): void {
    this.waiting = this.waiting.filter(({ connection }) => connection.isOpen);
    while (!this.stopped && this.inHand.size < this.concurrency) {
      const delivery = this.waiting.shift();
      if (!delivery) return;
      void this.inHand.add(this.work(delivery)).then(() => this.startWaiting());
    }
  }

  private async work(delivery: Delivery): Promise<void> {
    const { frame, connection } = delivery;
    try {
      if (!hasExpired(frame)) await this.handle(decodeMessage(frame));
      connection.acknowledge(frame);
    } catch (err) {
      this.logger.warn({ err }, 'A message failed and will be delivered again');
      await sleep(REDELIVERY_PAUSE_MS);
      await this.requeue(delivery);
    }
  }

  /**
   * ActiveMQ takes a NACK as "give up". A copy at the back of the queue is tried again, by any
   * process, and holds up no other message.
   */
  private async requeue(delivery: Delivery): Promise<void> {
    const { frame, connection } = delivery;
    try {
      if (!hasExpired(frame)) await connection.send(copyOf(frame));
      connection.acknowledge(frame);
    } catch {
      // We may be allowed to read this queue but not to write to it.
      this.waiting.push(delivery);
    }
  }
}
