/** What the settings of connections are made of. A `${VARIABLE}` gives text, so each takes text too. */
import { z } from 'zod';
import { isTimeZone } from '../support/time-zone.js';
import { isDestinationName } from './bus/bus.js';

export const httpUrl = z.url({ protocol: /^https?$/, error: 'must be an http or https URL' });

export const flag = z.union([z.boolean(), z.stringbool()]);

export const milliseconds = z.coerce.number().int().positive().max(600_000);

export const bytes = z.coerce.number().int().positive();

export const timeZone = z
  .string()
  .refine(isTimeZone, 'must be an IANA name, such as America/New_York');

/** Of a queue or a topic. */
export const destinationName = z
  .string()
  .trim()
  .refine(isDestinationName, 'must be one word, without any of , * > ?');
