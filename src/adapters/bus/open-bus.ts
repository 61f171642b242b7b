import type { Logger } from '../../support/logger.js';
import { parseBrokerUrl } from './broker-url.js';
import type { Bus } from './bus.js';
import { MemoryBus } from './memory-bus.js';
import { StompBus } from './stomp-bus.js';

/** Returns at once, even if the broker is down. Without a URL, the bus is in this process. */
export function openBus(brokerUrl: string | undefined, logger: Logger): Bus {
  return brokerUrl ? new StompBus(parseBrokerUrl(brokerUrl), logger) : new MemoryBus(logger);
}
