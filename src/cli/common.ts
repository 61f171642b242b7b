import { Option } from 'commander';
import { type OpenRuntime, openRuntime } from '../app/open-runtime.js';
import { type Flags, readSettings } from '../app/settings.js';
import type { Consortium, Institution } from '../consortium/consortium.js';
import { InputError } from '../support/input-error.js';
import { createLogger } from '../support/logger.js';

export const dataOption = (): Option =>
  new Option('--data <dir>', 'the data folder (default: DATA_DIR, or .shelfbus)');

export const portOption = (): Option =>
  new Option(
    '--port <number>',
    'the port to listen on; 0 picks a free one (default: PORT, or 4000)',
  );

export function institutionFlag(consortium: Consortium, code: string): Institution {
  const institution = consortium.findInstitution(code);
  if (institution) return institution;
  const known = consortium.institutions.map((each) => each.code).join(', ') || 'none yet';
  throw new InputError(`--institution: there is no ${code}. There are: ${known}.`);
}

/** For a command that does one thing and ends. It logs to stderr, since stdout is its answer. */
export async function withRuntime(
  flags: Flags,
  work: (runtime: OpenRuntime) => Promise<void>,
): Promise<void> {
  const settings = readSettings({ LOG_LEVEL: 'warn', ...process.env }, flags);
  const logger = createLogger(settings.LOG_LEVEL, process.stderr);
  const runtime = await openRuntime(settings, { logger });
  try {
    await work(runtime);
  } finally {
    await runtime.close();
  }
}

/** Columns as wide as their widest cell. */
export function table(rows: string[][]): string {
  const widths =
    rows[0]?.map((_, at) => Math.max(...rows.map((row) => row[at]?.length ?? 0))) ?? [];
  const line = (row: string[]): string =>
    row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}
