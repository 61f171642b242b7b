import { type OpenRuntime, openRuntime } from '../app/open-runtime.js';
import { type Flags, readSettings } from '../app/settings.js';
import { createLogger } from '../support/logger.js';

/** The environment of a command that a person watches, whose log should hold only warnings. */
export const quietEnvironment = () => ({
  ...process.env,
  LOG_LEVEL: process.env.LOG_LEVEL || 'warn',
});

/** For a command that does one thing and ends. It logs to stderr, since stdout is its answer. */
export async function withRuntime(
  flags: Flags,
  work: (runtime: OpenRuntime) => Promise<void>,
): Promise<void> {
  const settings = readSettings(quietEnvironment(), flags);
  const logger = createLogger(settings.LOG_LEVEL, process.stderr);
  const runtime = await openRuntime(settings, { logger });
  try {
    await work(runtime);
  } finally {
    await runtime.close();
  }
}
