import { findProgram } from '../../scripts/services/host.js';

const executablePath =
  process.env.CHROMIUM_PATH ??
  ['chromium', 'chromium-browser', 'google-chrome'].map(findProgram).find(Boolean);

/** A `describe` that says that it skips when there is no browser. */
export function describeWithBrowser(title, body) {
  if (executablePath) describe(title, body);
  else describe.skip(`${title} (skipped: Chromium is not installed)`, body);
}

export async function launchBrowser() {
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath });
}
