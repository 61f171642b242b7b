import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readSettings } from '../../src/app/settings.js';
import { staffConsole } from '../../src/http/console.js';
import { createServer } from '../../src/http/create-server.js';
import { health } from '../../src/http/health.js';
import { createLogger } from '../../src/support/logger.js';

const app = createServer(createLogger('silent'), readSettings({}));
let folder;
let origin;

async function get(path, accept = '*/*') {
  const response = await fetch(origin + path, { headers: { accept } });
  const headers = Object.fromEntries(response.headers);
  return { status: response.status, headers, body: await response.text() };
}

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'shelfbus-console-'));
  await mkdir(join(folder, 'assets'));
  await writeFile(join(folder, 'index.html'), 'the console');
  await app.register(health, { runtime: {} }).register(staffConsole, { folder });
  origin = await app.listen({ host: '127.0.0.1', port: 0 });
});
afterAll(async () => {
  app.server.closeAllConnections();
  await app.close();
  await rm(folder, { recursive: true });
});

it.each(['/console', '/console/', '/console/requests/7?tab=1', '/console/collection/A.1%2F2'])(
  'serves the console at %s, held to its own origin',
  async (url) => {
    expect(await get(url)).toMatchObject({
      status: 200,
      body: 'the console',
      headers: { 'content-security-policy': expect.stringContaining("default-src 'self'") },
    });
  },
);

it('does not pass the page off as a script that is gone', async () => {
  expect((await get('/console/assets/old.js')).status).toBe(404);
});

it('takes a browser from / to the console, and gives other callers JSON', async () => {
  expect(await get('/', 'text/html,*/*;q=0.8')).toMatchObject({
    status: 200,
    headers: { vary: 'accept' },
    body: expect.stringContaining('content="0; url=/console/"'),
  });
  expect(JSON.parse((await get('/')).body)).toMatchObject({
    graphql: '/graphql',
    console: '/console',
  });
});
