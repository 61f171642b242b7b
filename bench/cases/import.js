import assert from 'node:assert/strict';
import { createWriteStream, statSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { toMarcXml } from '../../dist/src/marc/marc-xml.js';
import { inFull, itemMarcOf, shelves } from '../harness/catalog.js';
import { atLeast, atMost, median, report, reportRatio, shown } from '../harness/figures.js';
import { benchFile, Program, until } from '../harness/program.js';

export const title = 'Import';
export const needsCatalog = false;

const tag = (name, ...parts) => `<${name}>${parts.join('')}</${name}>`;
const content = (marc) => tag('content', toMarcXml(marc));

function recordXml(shelf, bib) {
  const description = tag(
    'bib',
    tag('owningInstitutionId', shelf.owner),
    tag('owningInstitutionBibId', `b${bib.id}`),
    content(inFull(bib)),
  );
  const holding = tag(
    'holding',
    tag('owningInstitutionHoldingsId', `h${shelf.id}`),
    content(shelf.marc),
    tag('items', content(shelf.items.map((item) => itemMarcOf(shelf, item)))),
  );
  return `${tag('bibRecord', description, tag('holdings', holding))}\n`;
}

async function writeFile(folder, wanted) {
  const file = { path: join(folder, `${wanted}.xml`), bibs: 0, items: 0 };
  function* text() {
    yield '<bibRecords>\n';
    for (const shelf of shelves()) {
      if (file.items >= wanted) break;
      file.items += shelf.items.length;
      file.bibs += shelf.bibs.length;
      for (const bib of shelf.bibs) yield recordXml(shelf, bib);
    }
    yield '</bibRecords>\n';
  }
  await pipeline(text(), createWriteStream(file.path));
  return file;
}

let databases = 0;

/** An empty database with the consortium in it. */
async function newTarget(stage) {
  const name = `import_${++databases}`;
  const env = { DATABASE_URL: await stage.createDatabase(name) };
  await stage.command(['consortium', 'apply', join(stage.folder, 'consortium.yaml')], env).finish();
  const count = (table) => stage.value(`SELECT COUNT(*) FROM ${name}.${table}`);
  return {
    count,
    start: ({ path }) => stage.command(['import', '--strict', path], env),
    async assertHolds({ bibs, items }) {
      assert.deepEqual([await count('bibliographic_t'), await count('item_t')], [bibs, items]);
      await stage.pool.query(`DROP DATABASE ${name}`);
    },
  };
}

async function importWhole(stage, file) {
  const target = await newTarget(stage);
  const result = await target.start(file).finish();
  await target.assertHolds(file);
  return result;
}

async function parse({ path, bibs }) {
  const result = await new Program(benchFile('contenders/saxes.js'), [path], {}).finish();
  assert.match(result.output, new RegExp(`Read: ${bibs} records`));
  return result;
}

/** The record after which a run that was killed half-way took up again. */
async function killAndResume(stage, file) {
  const target = await newTarget(stage);
  const killed = target.start(file);
  await until('half is in', async () => (await target.count('bibliographic_t')) > file.bibs / 2);
  await killed.stop('SIGKILL');
  const { output } = await target.start(file).finish();
  await target.assertHolds(file);
  return Number(/resuming after record ([\d,]+)/.exec(output)?.[1].replaceAll(',', '') ?? 0);
}

export async function run(stage) {
  const { importItems, importRounds } = stage.options;
  const large = await writeFile(stage.folder, importItems);
  const small = await writeFile(stage.folder, Math.ceil(importItems / 5));
  const [ours, theirs] = [[], []];
  for (let round = 0; round < importRounds; round++) {
    theirs.push(await parse(large));
    ours.push(await importWhole(stage, large));
  }

  const speeds = (runs) => runs.map(({ seconds }) => large.items / seconds);
  const peak = (runs) => Math.max(...runs.map(({ megabytes }) => megabytes));
  report(`a file of ${shown(large.items)} items`, statSync(large.path).size / 2 ** 20, 'MB');
  report('Shelfbus', median(speeds(ours)), 'items/s');
  report('saxes alone', median(speeds(theirs)), 'items/s');
  reportRatio('to saxes', speeds(ours), speeds(theirs), atLeast(0.3));
  report(`peak memory, ${shown(large.items)} items`, peak(ours), 'MB', atMost(400));
  const smallPeak = peak([await importWhole(stage, small)]);
  report(`peak memory, ${shown(small.items)} items`, smallPeak, 'MB', atMost(400));
  const resumedAfter = await killAndResume(stage, small);
  report(`killed; of ${shown(small.bibs)} records, resumed after`, resumedAfter, '', atLeast(1));
}
