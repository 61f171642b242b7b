import type { Logger } from '../../support/logger.js';
import { PartnerOutage } from '../partner.js';
import type { BrokerSettings } from './broker-url.js';
import type { Bus, BusMessage, SendOptions, Subscription } from './bus.js';
import { BrokerRefusal } from './stomp-connection.js';
import { StompConsumer } from './stomp-consumer.js';
import { StompLink } from './stomp-link.js';
import { decodeMessage, destinationOf, encodeMessage, type Frame } from './stomp-message.js';
import { StompSubscription } from './stomp-subscription.js';

/** ActiveMQ over STOMP. It connects in the background, and again whenever it has to. */
export class StompBus implements Bus {
  private readonly link: StompLink;
  private readonly subscriptions = new Map<StompSubscription, Subscription>();

  constructor(
    private readonly settings: BrokerSettings,
    private readonly logger: Logger,
  ) {
    this.link = new StompLink(settings, logger, (connection) => {
      for (const subscription of this.subscriptions.keys()) subscription.attach(connection);
    });
  }

  get connected(): boolean {
    return this.link.connection !== undefined;
  }

  async send(queue: string, body: string, options?: SendOptions): Promise<void> {
    await this.transmit(encodeMessage(this.destination('queue', queue), body, options));
  }

  consume(
    queue: string,
    concurrency: number,
    handle: (message: BusMessage) => Promise<void>,
  ): Subscription {
    const consumer = new StompConsumer(concurrency, handle, this.logger.child({ queue }));
    const subscription = new StompSubscription(
      {
        destination: this.destination('queue', queue),
        ack: 'client-individual',
        // Any more would wait here while another process stands idle.
        'activemq.prefetchSize': String(concurrency),
      },
      (frame, connection) => consumer.take({ frame, connection }),
      this.logger,
    );
    // Acknowledgements count only while their subscription lasts, so the work is finished first.
    return this.keep(subscription, () => consumer.stop());
  }

  async publish(topic: string, body: string, options?: SendOptions): Promise<void> {
    await this.transmit(encodeMessage(this.destination('topic', topic), body, options));
  }

  listen(topic: string, hear: (message: BusMessage) => void): Subscription {
    const receive = (frame: Frame) => {
      try {
        hear(decodeMessage(frame));
      } catch (err) {
        this.logger.error({ err, topic }, 'A topic listener failed');
      }
    };
    const headers = { destination: this.destination('topic', topic), ack: 'auto' };
    return this.keep(new StompSubscription(headers, receive, this.logger));
  }

  async close(): Promise<void> {
    await Promise.all([...this.subscriptions.values()].map((handle) => handle.close()));
    await this.link.close();
  }

  private destination(kind: 'queue' | 'topic', name: string): string {
    return destinationOf(kind, this.settings.prefix + name);
  }

  private async transmit(frame: Frame): Promise<void> {
    // A process that has only just started has not failed to connect yet.
    await this.link.firstAttempt;
    const { connection } = this.link;
    if (!connection) throw new PartnerOutage('The broker is not connected');
    try {
      await connection.send(frame);
    } catch (error) {
      if (error instanceof BrokerRefusal) {
        const { destination } = frame.headers;
        this.logger.error({ destination, reason: error.cause }, error.message);
      }
      throw error;
    }
  }

  private keep(subscription: StompSubscription, finishWork?: () => Promise<void>): Subscription {
    const end = async () => {
      if (finishWork) await finishWork();
      await subscription.cancel();
      this.subscriptions.delete(subscription);
    };
    let ending: Promise<void> | undefined;
    const handle = { close: () => (ending ??= end()) };

    this.subscriptions.set(subscription, handle);
    if (this.link.connection) subscription.attach(this.link.connection);
    return handle;
  }
}
