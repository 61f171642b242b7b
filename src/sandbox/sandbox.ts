import { join } from 'node:path';
import type { Bus } from '../adapters/bus/bus.js';
import { JournaledMap } from './journaled-map.js';
import { SandboxLibrary } from './library.js';
import {
  listenAsLibrary,
  listenAsWarehouse,
  type LibrarySpec,
  type Listener,
  type WarehouseSpec,
} from './listeners.js';
import {
  listenAsRecordService,
  type RecordServiceSpec,
  SandboxRecordService,
} from './record-service.js';
import type { RestIlsRecord } from './rest-ils-desk.js';
import { SandboxWarehouse } from './warehouse.js';

export interface SandboxOptions {
  warehouses: WarehouseSpec[];
  libraries: LibrarySpec[];
  /** Each is switched, and gives its connection, under the name `<code>.records`. */
  recordServices?: RecordServiceSpec[];
  /** Where holds, loans, jobs and shelf status are kept across restarts; by default, nowhere. */
  stateDir?: string;
  /** For warehouses that take orders by queue. The sandbox does not close it. */
  bus?: Bus;
}

export interface Sandbox {
  codes: Record<'WAREHOUSE' | 'LIBRARY', string[]>;
  warehouse(code: string): SandboxWarehouse;
  library(code: string): SandboxLibrary;
  records(code: string): SandboxRecordService;
  /** Input for `lasSettings` or `ilsSettings`, with which an adapter reaches that partner. */
  connectionOf(code: string): Listener['connection'];
  /** Closes the partner's port, cuts its connections and stops it reading its queue. */
  switchOff(code: string): Promise<void>;
  /** Listens on the same port again. */
  switchOn(code: string): Promise<void>;
  isOn(code: string): boolean;
  close(): Promise<void>;
}

/** Starts simulated partners, each on a free loopback port of its own. */
export async function startSandbox(options: SandboxOptions): Promise<Sandbox> {
  const { stateDir, bus } = options;
  const warehouses = new Map<string, SandboxWarehouse>();
  const libraries = new Map<string, SandboxLibrary>();
  const recordServices = new Map<string, SandboxRecordService>();
  const switches = new Map<string, PowerSwitch>();

  function stateOf<Value>(code: string, subject: string): Map<string, Value> {
    if (!stateDir) return new Map();
    return new JournaledMap(join(stateDir, `${encodeURIComponent(code)}.${subject}.jsonl`));
  }

  async function plugIn(code: string, listen: Listen): Promise<void> {
    if (switches.has(code)) throw new Error(`Two sandbox partners have the code ${code}.`);
    switches.set(code, new PowerSwitch(listen, await listen()));
  }

  async function close(): Promise<void> {
    await Promise.all([...switches.values()].map((power) => power.turn('off')));
  }

  try {
    for (const spec of options.warehouses) {
      const warehouse = new SandboxWarehouse(spec.code, stateOf(spec.code, 'shelves'));
      warehouses.set(spec.code, warehouse);
      await plugIn(spec.code, (port) => listenAsWarehouse(warehouse, { ...spec, port, bus }));
    }
    for (const spec of options.libraries) {
      const library = new SandboxLibrary(spec.code, stateOf(spec.code, 'items'));
      const state =
        spec.protocol === 'rest' ? stateOf<RestIlsRecord>(spec.code, 'jobs') : undefined;
      libraries.set(spec.code, library);
      await plugIn(spec.code, (port) => listenAsLibrary(library, { ...spec, port, state }));
    }
    for (const spec of options.recordServices ?? []) {
      const service = new SandboxRecordService(spec.code, spec.format);
      recordServices.set(spec.code, service);
      await plugIn(`${spec.code}.records`, (port) =>
        listenAsRecordService(service, { ...spec, port }),
      );
    }
  } catch (error) {
    await close();
    throw error;
  }

  return {
    codes: { WAREHOUSE: [...warehouses.keys()], LIBRARY: [...libraries.keys()] },
    warehouse: (code) => find(warehouses, 'warehouse', code),
    library: (code) => find(libraries, 'library', code),
    records: (code) => find(recordServices, 'record service', code),
    connectionOf: (code) => structuredClone(find(switches, 'partner', code).listener.connection),
    switchOff: async (code) => find(switches, 'partner', code).turn('off'),
    switchOn: async (code) => find(switches, 'partner', code).turn('on'),
    isOn: (code) => find(switches, 'partner', code).position === 'on',
    close,
  };
}

function find<Found>(partners: Map<string, Found>, kind: string, code: string): Found {
  const found = partners.get(code);
  if (found) return found;
  throw new Error(`The sandbox has no ${kind} ${code}, only ${[...partners.keys()].join(', ')}.`);
}

type Listen = (port?: number) => Promise<Listener>;

class PowerSwitch {
  position: 'on' | 'off' = 'on';
  #lastTurn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly listen: Listen,
    public listener: Listener,
  ) {}

  /** Turns are taken in order, however they overlap. */
  turn(position: 'on' | 'off'): Promise<void> {
    const turn = this.#lastTurn.then(async () => {
      if (position === this.position) return;
      if (position === 'on') this.listener = await this.listen(this.listener.port);
      else await this.listener.close();
      this.position = position;
    });
    this.#lastTurn = turn.catch(() => undefined);
    return turn;
  }
}
