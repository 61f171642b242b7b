import type { Caller } from '../consortium/access.js';
import type { Consortium } from '../consortium/consortium.js';
import type { Runtime } from '../consortium/runtime.js';

export interface Context {
  runtime: Runtime;
  caller: Caller;
  consortium: Consortium;
  /** For subscriptions, before each event: renews `consortium`, and is false once access has ended. */
  refresh(): Promise<boolean>;
}
