import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { packageFile } from '../../src/support/package-root.js';
import { useGateway } from '../support/gateway.js';
import { scsbXml } from '../support/records.js';
import { importing } from './import-helpers.js';

beforeAll(
  () => promisify(execFile)(process.execPath, [packageFile('scripts/build.js'), '--server']),
  300_000,
);
const gateway = useGateway();
const { save } = importing(gateway);
const command = (args) => [packageFile('bin/shelfbus.js'), 'import', ...args];
const options = () => ({ env: { ...process.env, ...gateway.environment } });

const run = (...args) =>
  new Promise((resolve) =>
    execFile(process.execPath, command(args), options(), (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );

it('imports beside a running gateway, and reports what it rejected', async () => {
  const file = await save(
    scsbXml([
      { id: 'tab\tbed', items: ['KEPT1'] },
      { id: 'b2', items: ['KEPT2', { barcode: 'LOST', customerCode: null }] },
    ]),
  );
  expect(await run(file)).toEqual({
    status: 0,
    stderr: `${file}: 2 records (100%)\n`,
    stdout: `${file}:3: record 1 (bib tab bed): rejected: The bib id has a character that is not printable ASCII
${file}:9: record 2 (bib b2), item LOST, item id i-LOST: rejected: The item has no customer code (876 $z, or 900 $b in SCSB XML); give it with --customer-code
Read:       2 records
Added:      1 bib, 1 holdings, 1 item
Updated:    0 bibs, 0 holdings, 0 items
Unchanged:  0 records
Rejected:   1 record, 1 item
`,
  });
  expect(await gateway.as('PUL').item('KEPT2')).toMatchObject({ availability: 'AVAILABLE' });
  expect((await run(file, '--strict')).status).toBe(1);
});

it('fails on a file that it cannot read, however large', async () => {
  const file = await save(`<!DOCTYPE collection>${' '.repeat(5_000_000)}`);
  expect(await run(file)).toMatchObject({
    status: 1,
    stderr: `${file}: not imported: A DOCTYPE is not allowed; remove it\n`,
  });
});

it('resumes after being killed', async () => {
  const padding = [['500', { a: 'x'.repeat(2000) }]];
  const file = await save(scsbXml(Array(2000).fill({ fields: padding })));
  // Nothing writes to this, so the first run cannot end before it is killed.
  const pipe = join(gateway.dataDir, 'pipe');
  execFileSync('mkfifo', [pipe]);
  const first = spawn(process.execPath, command([file, pipe]), options());
  await once(first.stderr, 'data');
  first.kill('SIGKILL');
  await once(first, 'exit');

  const { status, stdout, stderr } = await run(file);
  expect(status).toBe(0);
  expect(stderr).toContain(`${file}: resuming after record `);
  expect(stdout).toContain('Added:      2,000 bibs, 2,000 holdings, 2,000 items');
  expect(stdout).toContain('Unchanged:  0 records');
});
