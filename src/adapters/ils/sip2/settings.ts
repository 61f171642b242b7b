import { z } from 'zod';
import { isUsableCharset } from './charset.js';
import { isTimeZone } from './dates.js';
import { fitsField } from './message.js';

const fieldValue = z
  .string()
  .refine(fitsField, 'must have no "|" or control character, and at most 255 characters');

export const sip2Settings = z.strictObject({
  protocol: z.literal('sip2'),
  host: z.string().min(1),
  port: z.coerce.number().int().min(1).max(65_535),
  /** Left out for a server that asks for none. */
  login: z
    .strictObject({ user: fieldValue, password: fieldValue, location: fieldValue.default('') })
    .optional(),
  institutionId: fieldValue.default(''),
  terminalPassword: fieldValue.default(''),
  dialect: z.enum(['standard', 'legacy']).default('standard'),
  checksums: z.union([z.boolean(), z.stringbool()]).default(false),
  charset: z
    .string()
    .refine(isUsableCharset, 'must be a character set that extends ASCII, such as utf-8 or cp850')
    .default('utf-8'),
  /** The zone of the server's clock; by default, this machine's. */
  timeZone: z
    .string()
    .refine(isTimeZone, 'must be a time zone such as America/New_York')
    .optional(),
  timeoutMs: z.coerce.number().int().positive().max(600_000).default(10_000),
  maxReplyBytes: z.coerce
    .number()
    .int()
    .positive()
    .default(1024 * 1024),
});

export type Sip2Settings = z.output<typeof sip2Settings>;
export type Dialect = Sip2Settings['dialect'];
