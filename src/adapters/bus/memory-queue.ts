import { type BusMessage, REDELIVERY_PAUSE_MS, type Subscription } from './bus.js';
import { InHand } from './in-hand.js';

interface Entry {
  message: BusMessage;
  expiresAt: number;
}

interface Consumer {
  concurrency: number;
  handle: (message: BusMessage) => Promise<void>;
  inHand: InHand;
}

/** Hands each message to one consumer that has room for it, oldest message first. */
export class MemoryQueue {
  // Sets keep their order, and give up their first entry without moving the rest.
  private readonly waiting = new Set<Entry>();
  private readonly consumers = new Set<Consumer>();

  add(entry: Entry): void {
    // Without this, a queue that nobody reads would keep its expired messages for ever.
    for (const oldest of this.waiting) {
      if (oldest.expiresAt > Date.now()) break;
      this.waiting.delete(oldest);
    }
    this.waiting.add(entry);
    this.dispatchSoon();
  }

  consume(concurrency: number, handle: Consumer['handle']): Subscription {
    const consumer = { concurrency, handle, inHand: new InHand() };
    this.consumers.add(consumer);
    this.dispatchSoon();
    return {
      close: () => {
        this.consumers.delete(consumer);
        return consumer.inHand.settled();
      },
    };
  }

  /** Through the event loop, so that a long backlog cannot starve sockets and timers. */
  private dispatchSoon(): void {
    setImmediate(() => this.dispatch());
  }

  private dispatch(): void {
    for (const entry of this.waiting) {
      const consumer = this.nextFreeConsumer();
      if (!consumer) return;
      this.waiting.delete(entry);
      if (entry.expiresAt <= Date.now()) continue;
      void consumer.inHand.add(this.deliver(entry, consumer)).then(() => this.dispatchSoon());
    }
  }

  private nextFreeConsumer(): Consumer | undefined {
    for (const consumer of this.consumers) {
      if (consumer.inHand.size >= consumer.concurrency) continue;
      // To the back of the line, so that consumers take turns.
      this.consumers.delete(consumer);
      this.consumers.add(consumer);
      return consumer;
    }
    return undefined;
  }

  private async deliver(entry: Entry, consumer: Consumer): Promise<void> {
    try {
      await consumer.handle(entry.message);
    } catch {
      setTimeout(() => this.add(entry), REDELIVERY_PAUSE_MS).unref();
    }
  }
}
