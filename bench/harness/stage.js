import { rmSync } from 'node:fs';
import { createPool } from 'mysql2/promise';
import { CLI } from '../../scripts/ensure-built.js';
import { startActiveMq } from '../../scripts/services/activemq.js';
import { dataFolder } from '../../scripts/services/host.js';
import { startMariaDb } from '../../scripts/services/mariadb.js';
import { benchFile, Program, until } from './program.js';
import { Stock } from './stock.js';

const MASTER_TABLES = {
  availability: 'STATUS_CODE, ITEM_STATUS_ID FROM item_status_t',
  group: 'COLLECTION_GROUP_CODE, COLLECTION_GROUP_ID FROM collection_group_t',
  type: 'REQUEST_TYPE_CODE, REQUEST_TYPE_ID FROM request_type_t',
  status: 'REQUEST_STATUS_CODE, REQUEST_STATUS_ID FROM request_item_status_t',
};

/** What every case runs on: a durable MariaDB and ActiveMQ, the partners, and the catalogue. */
export class Stage {
  folder = dataFolder('bench', { durable: true });
  #cleanUps = [() => rmSync(this.folder, { recursive: true, force: true })];
  #running = [];
  #lastItemTaken = 0;

  constructor(options) {
    this.options = options;
    process.on('exit', this.#cleanUps[0]);
  }

  async open() {
    const args = [`--innodb-buffer-pool-size=${this.options.bufferPool}M`];
    args.push('--innodb-log-file-size=1G', '--max-allowed-packet=64M');
    this.database = await startMariaDb({ durable: true, args });
    this.#cleanUps.push(this.database.stop);
    const broker = await startActiveMq({ durable: true });
    this.#cleanUps.push(broker.stop);

    const DATABASE_URL = await this.createDatabase('bench');
    this.env = { DATABASE_URL, BROKER_URL: broker.url, DATA_DIR: this.folder };
    this.pool = createPool({ uri: DATABASE_URL, timezone: 'Z', connectionLimit: 4 });
    this.partners = new Program(benchFile('harness/partners.js'), [], { env: this.env });
    this.#cleanUps.push(
      () => this.pool.end(),
      () => this.partners.stop(),
    );

    this.ids = await this.partners.nextMessage();
    for (const [kind, columns] of Object.entries(MASTER_TABLES)) {
      const [rows] = await this.pool.query({ sql: `SELECT ${columns}`, rowsAsArray: true });
      this.ids[kind] = Object.fromEntries(rows);
    }
    this.stock = new Stock(this.pool, this.ids);
  }

  async close() {
    await this.clear();
    for (const cleanUp of this.#cleanUps.toReversed()) await cleanUp();
  }

  /** Stops the servers that a case has started. */
  async clear() {
    await Promise.all(this.#running.splice(0).map((program) => program.stop()));
  }

  async createDatabase(name) {
    const server = createPool(this.database.url);
    await server.query(`CREATE DATABASE ${name} CHARACTER SET utf8mb4`);
    await server.end();
    return `${this.database.url}/${name}`;
  }

  /** The catalogue as it is now, in a database of its own: `{ stock, env }`. */
  async copyCatalog(name) {
    const DATABASE_URL = await this.createDatabase(name);
    const env = { DATABASE_URL, BROKER_URL: `${this.env.BROKER_URL}?prefix=${name}.` };
    const [tables] = await this.pool.query(
      `SELECT TABLE_NAME AS \`table\`, GROUP_CONCAT(COLUMN_NAME) AS columns
       FROM information_schema.COLUMNS WHERE TABLE_SCHEMA = DATABASE() AND IS_GENERATED = 'NEVER'
       GROUP BY TABLE_NAME`,
    );
    for (const { table, columns } of tables) {
      const copy = `${name}.${table}`;
      await this.pool.query(`CREATE TABLE ${copy} LIKE ${table}`);
      await this.pool.query(`INSERT INTO ${copy} (${columns}) SELECT ${columns} FROM ${table}`);
      await this.pool.query(`ANALYZE TABLE ${copy}`);
    }
    return { stock: { ...this.stock }, env };
  }

  /** `shelfbus serve` as it comes, but for its nightly jobs. */
  gateway(settings) {
    const env = { ...this.env, RUN_SCHEDULES: 'false', ...settings };
    return this.#keep(Program.serve(CLI, ['serve'], { env, profile: this.options.profile }));
  }

  contender(name) {
    const env = { DATABASE_URL: this.env.DATABASE_URL, IDS: JSON.stringify(this.ids) };
    return this.#keep(Program.serve(benchFile(`contenders/${name}.js`), [], { env }));
  }

  command(args, env = {}) {
    return new Program(CLI, args, { env: { ...this.env, ...env }, profile: this.options.profile });
  }

  /** The first column of the first row. */
  async value(sql, params) {
    const [rows] = await this.pool.query({ sql, rowsAsArray: true }, params);
    return rows[0]?.[0];
  }

  /** The barcodes of items that any partner may request, and that have not been handed out yet. */
  async takeItems(count) {
    const [items] = await this.pool.query(
      `SELECT ITEM_ID AS id, BARCODE AS barcode FROM item_t FORCE INDEX (PRIMARY)
       WHERE ITEM_ID > ? AND ITEM_AVAIL_STATUS_ID = ? AND COLLECTION_GROUP_ID <> ?
       AND ITEM_ID % 2 = 1 ORDER BY ITEM_ID LIMIT ?`,
      [this.#lastItemTaken, this.ids.availability.Available, this.ids.group.Private, count],
    );
    if (items.length < count) throw new Error('Too few items are left to request. Raise --items.');
    this.#lastItemTaken = items.at(-1).id;
    return items.map(({ barcode }) => barcode);
  }

  /** Resolves once the gateway has no work left. */
  settled() {
    const isIdle = async () => !(await this.value('SELECT 1 FROM outbox_t LIMIT 1'));
    return until('the outbox is empty', isIdle, { withinMs: 900_000 });
  }

  async #keep(starting) {
    const program = await starting;
    this.#running.push(program);
    return program;
  }
}
