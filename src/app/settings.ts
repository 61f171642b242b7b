import { join, resolve } from 'node:path';
import { z } from 'zod';
import { parseBrokerUrl } from '../adapters/bus/open-bus.js';
import { checkSmtpUrl, parseSender } from '../adapters/mail/open-mailer.js';
import type { Environment } from '../consortium/connection.js';
import { dialectOf } from '../db/connect.js';
import { isTimeZone, machineTimeZone } from '../support/clock.js';
import { describeIssues, InputError } from '../support/input-error.js';

const wholeNumber = (least: number, most: number) => {
  const error = `must be a whole number from ${least} to ${most}`;
  return z.coerce.number({ error }).int(error).min(least, error).max(most, error);
};

/** Text that one of the adapters must be able to read. */
const readableBy = (read: (text: string) => unknown): z.ZodString =>
  z.string().superRefine((text, context) => {
    try {
      read(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue(error.message);
    }
  });

const timeZone = z.string().refine(isTimeZone, 'must be an IANA name, such as America/New_York');

const variables = z.object({
  HOST: z.string().default('127.0.0.1'),
  PORT: wholeNumber(0, 65535).default(4000),
  PUBLIC_URL: z
    .string()
    .refine(
      (url) => /^https?:\/\/[^/?#@]+\/?$/i.test(url) && URL.canParse(url),
      'must look like https://shelfbus.example.org, with no path',
    )
    .transform((url) => new URL(url).origin)
    .optional(),
  SESSION_HOURS: wholeNumber(1, 720).default(12),
  DATA_DIR: z.string().default('.shelfbus'),
  DATABASE_URL: z
    .string()
    .refine(dialectOf, 'must look like mysql://user:password@host:3306/name or sqlite:FILE')
    .optional(),
  DATABASE_POOL_SIZE: wholeNumber(2, 500).default(10),
  BROKER_URL: readableBy(parseBrokerUrl).optional(),
  SMTP_URL: readableBy(checkSmtpUrl).optional(),
  MAIL_FROM: readableBy(parseSender).default('Shelfbus <shelfbus@localhost.localdomain>'),
  PARTNER_CONCURRENCY: wholeNumber(1, 64).default(8),
  FLAG_AFTER_SECONDS: wholeNumber(1, 86_400).default(900),
  TIME_ZONE: timeZone.default(machineTimeZone),
  RUN_SCHEDULES: z.stringbool({ error: 'must be true or false' }).default(true),
  DROP_DIR: z.string().optional(),
  EXPORT_DIR: z.string().optional(),
  EXPORT_S3_URL: z
    .string()
    .refine(
      (url) => /^https?:\/\/[^?#@]+$/i.test(url) && URL.canParse(url),
      'must look like https://storage.example.org/bucket/prefix',
    )
    .optional(),
  EXPORT_S3_REGION: z.string().default('us-east-1'),
  EXPORT_S3_ACCESS_KEY_ID: z.string().optional(),
  EXPORT_S3_SECRET_ACCESS_KEY: z.string().optional(),
  EXPORT_TIME_ZONE: timeZone.default('America/New_York'),
  LOG_LEVEL: z.enum(['silent', 'error', 'warn', 'info', 'debug']).default('info'),
});

/** Named after the environment variables, which docs/configuration.md describes. */
export type Settings = z.output<typeof variables> & {
  DATABASE_URL: string;
  /** All of it, for the `${NAME}` references of the consortium file. */
  environment: Environment;
};

export interface Flags {
  port?: string;
  data?: string;
}

/** Flags go before the environment. A variable that is empty counts as not set. */
export function readSettings(environment: Environment, { port, data }: Flags = {}): Settings {
  const given = {
    ...environment,
    PORT: port ?? environment.PORT,
    DATA_DIR: data ?? environment.DATA_DIR,
  };
  const result = variables.safeParse(
    Object.fromEntries(Object.entries(given).filter(([, value]) => value)),
  );
  if (!result.success) throw new InputError(describeIssues(result.error).join('\n'));

  const DATA_DIR = resolve(result.data.DATA_DIR);
  const DATABASE_URL = result.data.DATABASE_URL ?? `sqlite:${join(DATA_DIR, 'shelfbus.db')}`;
  return { ...result.data, DATA_DIR, DATABASE_URL, environment };
}
