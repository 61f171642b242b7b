import { AsyncResource } from 'node:async_hooks';
import type { Logger } from '../../support/logger.js';
import { PartnerOutage } from '../partner.js';
import type { Bus, BusMessage, SendOptions, Subscription } from './bus.js';
import { MemoryQueue } from './memory-queue.js';

type Listener = (message: BusMessage) => void;

/**
 * The bus of a gateway that runs as one process. Nothing in it outlives the process.
 *
 * Handlers are bound to the context that they were registered in. As with a real broker, they must
 * not inherit the sender's, which may hold a database transaction.
 */
export class MemoryBus implements Bus {
  private readonly queues = new Map<string, MemoryQueue>();
  private readonly topics = new Map<string, Set<Listener>>();
  private readonly consumers = new Set<Subscription>();
  private closed = false;

  constructor(private readonly logger?: Logger) {}

  get connected(): boolean {
    return !this.closed;
  }

  send(queue: string, body: string, options: SendOptions = {}): Promise<void> {
    return this.whileOpen(() =>
      this.queue(queue).add({
        message: { body, headers: { ...options.headers } },
        expiresAt: Date.now() + (options.expiresInMs ?? Infinity),
      }),
    );
  }

  consume(
    queue: string,
    concurrency: number,
    handle: (message: BusMessage) => Promise<void>,
  ): Subscription {
    const consumer = this.queue(queue).consume(
      concurrency,
      AsyncResource.bind(async (message: BusMessage) => {
        try {
          await handle(message);
        } catch (err) {
          this.logger?.warn({ err, queue }, 'A message failed and will be delivered again');
          throw err;
        }
      }),
    );
    this.consumers.add(consumer);
    return { close: () => consumer.close().finally(() => this.consumers.delete(consumer)) };
  }

  publish(topic: string, body: string, options: SendOptions = {}): Promise<void> {
    return this.whileOpen(() => {
      const message = { body, headers: { ...options.headers } };
      for (const listener of [...(this.topics.get(topic) ?? [])]) listener(message);
    });
  }

  listen(topic: string, hear: Listener): Subscription {
    const listener = AsyncResource.bind((message: BusMessage) => {
      try {
        hear(message);
      } catch (err) {
        this.logger?.error({ err, topic }, 'A topic listener failed');
      }
    });
    const listeners = this.topics.get(topic) ?? new Set();
    this.topics.set(topic, listeners.add(listener));
    return {
      close: () => {
        listeners.delete(listener);
        return Promise.resolve();
      },
    };
  }

  async close(): Promise<void> {
    // Consumers first, because the messages in hand may still send others.
    await Promise.all([...this.consumers].map((consumer) => consumer.close()));
    this.closed = true;
  }

  private queue(name: string): MemoryQueue {
    const queue = this.queues.get(name) ?? new MemoryQueue();
    this.queues.set(name, queue);
    return queue;
  }

  private whileOpen(action: () => void): Promise<void> {
    if (this.closed) return Promise.reject(new PartnerOutage('The bus is closed'));
    action();
    return Promise.resolve();
  }
}
