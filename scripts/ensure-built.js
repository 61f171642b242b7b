import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { withLock } from './lock.js';
import { ROOT, runStep } from './run.js';

/** The command, for a test or a benchmark to run with `process.execPath`. */
export const CLI = join(ROOT, 'bin', 'shelfbus.js');

const STAMPS = join(ROOT, 'dist', '.stamps');
const inRoot = (path) => join(ROOT, path);

/**
 * Builds whatever differs from its sources: the server, and with `browser` every browser app too.
 * Any number of processes may call it at once; one builds, and the others wait for it.
 */
export async function ensureBuilt({ browser = true } = {}) {
  const targets = [serverTarget(), ...(browser ? browserApps().map(browserTarget) : [])];
  mkdirSync(STAMPS, { recursive: true });
  const builds = await Promise.allSettled(
    targets.map((target) => withLock(join(STAMPS, `${target.name}.lock`), () => build(target))),
  );
  const failed = builds.find(({ status }) => status === 'rejected');
  if (failed) throw failed.reason;
}

/** A folder of src/ with an index.html is a browser app. */
function browserApps() {
  return readdirSync(inRoot('src')).filter((name) => existsSync(inRoot(`src/${name}/index.html`)));
}

function serverTarget() {
  const apps = browserApps();
  const folders = readdirSync(inRoot('src')).filter((name) => !apps.includes(name));
  return {
    name: 'server',
    inputs: [...folders.map((name) => `src/${name}`), 'migrations', 'tsconfig.json'],
    outputs: ['dist/src', 'dist/migrations'],
    // Types are for `npm run typecheck`. Without them, each file compiles on its own.
    command: [
      'node_modules/typescript/bin/tsc',
      '--noCheck',
      '--noResolve',
      '--incremental',
      'false',
    ],
  };
}

function browserTarget(name) {
  return {
    name,
    inputs: [`src/${name}`, 'vite.config.js', 'tsconfig.browser.json'],
    outputs: [`dist/${name}`],
    command: ['node_modules/vite/bin/vite.js', 'build', '--mode', name],
  };
}

async function build({ name, inputs, outputs, command }) {
  const stampFile = join(STAMPS, name);
  const stamp = fingerprint([...inputs, 'package-lock.json', 'scripts/ensure-built.js']);
  const isBuilt = existsSync(stampFile) && existsSync(inRoot(outputs[0]));
  if (isBuilt && readFileSync(stampFile, 'utf8') === stamp) return;

  // From nothing, so that a deleted source leaves no output behind.
  for (const path of [stampFile, ...outputs.map(inRoot)]) {
    rmSync(path, { recursive: true, force: true });
  }
  await runStep(`Building ${name}`, process.execPath, command, {
    env: { ...process.env, NODE_ENV: 'production' },
  });
  writeFileSync(stampFile, stamp);
}

/** Of contents rather than times, which a change of branch or a copy would upset. */
function fingerprint(paths) {
  const hash = createHash('sha256');
  const add = (path) => {
    const entry = statSync(inRoot(path), { throwIfNoEntry: false });
    if (entry?.isFile()) hash.update(`${path}\0`).update(readFileSync(inRoot(path)));
    else if (entry) for (const name of readdirSync(inRoot(path)).sort()) add(`${path}/${name}`);
  };
  paths.forEach(add);
  return hash.digest('hex');
}
