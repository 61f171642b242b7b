// `npm run bench [-- NAME… --quick]`. docs/performance.md has the method and the options.
import { cpus, loadavg, totalmem } from 'node:os';
import { ensureBuilt } from '../scripts/ensure-built.js';
import { ensureInstalled } from '../scripts/ensure-installed.js';
import { exitWith } from '../scripts/run.js';

await ensureInstalled().catch(exitWith);
await ensureBuilt({ browser: false }).catch(exitWith);
// These need what has just been installed and built.
const { readOptions } = await import('./harness/options.js');
const { shown } = await import('./harness/figures.js');
const { Stage } = await import('./harness/stage.js');

const { names, options } = readOptions();
const cases = await Promise.all(names.map((name) => import(`./cases/${name}.js`)));
const stage = new Stage(options);
// By way of `exit`, at which the stage removes its files. Its processes end when this one does.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

/** A case that fails does not stop the others. */
async function attempt(title, work) {
  console.log(`\n${title} [load average ${shown(loadavg()[0])}]`);
  try {
    return await work();
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  } finally {
    await stage.clear();
  }
}

async function growTo(items) {
  const { stock } = stage;
  if (stock.items >= items) return;
  const started = performance.now();
  await stock.growTo(items);
  const size = `${shown(stock.items)} items, ${shown(stock.bibs)} bibs, ${shown(stock.requests)} requests`;
  console.log(`\nLoaded in ${shown((performance.now() - started) / 1000)} s: ${size}`);
}

try {
  await stage.open();
  const memory = `${shown(totalmem() / 2 ** 30)} GB`;
  const versions = `Node ${process.version}, ${await stage.value('SELECT VERSION()')}`;
  console.log(`${cpus().length} cores (${cpus()[0].model}), ${memory}, ${versions}`);
  console.log(options);

  // First, before other cases have added requests of their own.
  const baselines = new Map();
  for (const each of cases.filter(({ beforeGrowth }) => beforeGrowth)) {
    await growTo(options.items);
    const title = `${each.title}; at ${shown(options.items)} items`;
    const baseline = await attempt(title, () => each.beforeGrowth(stage));
    if (baseline) baselines.set(each, baseline);
  }
  for (const { title, run, needsCatalog = true } of cases.filter(({ run }) => run)) {
    if (needsCatalog) await growTo(options.items);
    await attempt(title, () => run(stage));
  }
  for (const [{ title, afterGrowth }, baseline] of baselines) {
    await growTo(options.grownItems);
    const sizes = `${shown(options.grownItems)} items beside ${shown(options.items)}`;
    await attempt(`${title}; ${sizes}`, () => afterGrowth(stage, baseline));
  }
} finally {
  await stage.close();
}
