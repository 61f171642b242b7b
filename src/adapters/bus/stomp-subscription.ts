import type { Logger } from '../../support/logger.js';
import { BrokerRefusal, type StompConnection } from './stomp-connection.js';
import type { Frame, Headers } from './stomp-message.js';

const RETRY_REFUSAL_MS = 5000;

/** A subscription that is made anew on each connection. */
export class StompSubscription {
  private current?: { cancel(): Promise<void> };
  private retry?: NodeJS.Timeout;
  private cancelled = false;

  constructor(
    private readonly headers: Headers,
    private readonly receive: (frame: Frame, connection: StompConnection) => void,
    private readonly logger: Logger,
  ) {}

  attach(connection: StompConnection): void {
    clearTimeout(this.retry);
    const subscription = connection.subscribe(this.headers, (frame) =>
      this.receive(frame, connection),
    );
    this.current = subscription;
    subscription.confirmed.catch((error: unknown) => {
      // Any other failure is the loss of the connection, and the next one attaches again.
      if (!(error instanceof BrokerRefusal) || this.cancelled) return;
      this.logger.error(
        { destination: this.headers.destination, reason: error.cause },
        'The broker refused a subscription; still trying',
      );
      this.retry = setTimeout(() => this.attach(connection), RETRY_REFUSAL_MS).unref();
    });
  }

  async cancel(): Promise<void> {
    this.cancelled = true;
    clearTimeout(this.retry);
    await this.current?.cancel();
  }
}
