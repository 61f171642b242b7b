// `npm run build [-- --server]`, and the `prepare` step of `npm ci`, `npm pack` and a git install.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ensureBuilt } from './ensure-built.js';
import { ensureInstalled } from './ensure-installed.js';
import { exitWith, ROOT } from './run.js';

// `npm ci --omit=dev` has asked for no build tools, so it must not be given them.
const { npm_command: command, NODE_ENV } = process.env;
const isProductionInstall =
  ['ci', 'install'].includes(command) &&
  NODE_ENV === 'production' &&
  !existsSync(join(ROOT, 'node_modules', 'vite'));

if (!isProductionInstall) {
  await ensureInstalled().catch(exitWith);
  await ensureBuilt({ browser: !process.argv.includes('--server') }).catch(exitWith);
}
