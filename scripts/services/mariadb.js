import { userInfo } from 'node:os';
import { join } from 'node:path';
import { dataFolder, findProgram, freePort, LOOPBACK } from './host.js';
import { ThrowawayServer } from './throwaway-server.js';

// Commits still reach the operating system, so they survive `kill()`, though not a power cut.
const WITHOUT_FSYNC = [
  '--innodb-flush-log-at-trx-commit=2',
  '--innodb-flush-method=nosync',
  '--innodb-doublewrite=0',
  '--sync-frm=0',
];

/**
 * Starts an empty MariaDB on loopback. Its `url` names the server and no database.
 * `durable` keeps the data on disk and syncs every commit; `args` go to `mariadbd`.
 */
export async function startMariaDb({ durable = false, args = [] } = {}) {
  const installer = findProgram('mariadb-install-db');
  const daemon = findProgram('mariadbd');
  if (!installer || !daemon) {
    throw new Error('MariaDB is not installed (Debian: apt-get install mariadb-server).');
  }

  const port = await freePort();
  const folder = dataFolder('mariadb', { durable });
  const common = [
    '--no-defaults',
    `--datadir=${join(folder, 'data')}`,
    `--user=${userInfo().username}`,
  ];
  const server = await new ThrowawayServer('MariaDB', folder).start({
    prepare: [installer, ...common, '--auth-root-authentication-method=normal', '--skip-test-db'],
    serve: [
      daemon,
      ...common,
      `--bind-address=${LOOPBACK}`,
      `--port=${port}`,
      `--socket=${join(folder, 'socket')}`,
      `--tmpdir=${folder}`,
      '--character-set-server=utf8mb4',
      '--max-connections=1000',
      ...(durable ? [] : WITHOUT_FSYNC),
      ...args,
    ],
    ports: [port],
  });
  return { ...server, url: `mysql://root@${LOOPBACK}:${port}` };
}
