import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isListening } from './host.js';

const START_LIMIT_MS = 90_000;

// Remembers the last process id that it is told, and cleans up when its input ends. That happens
// however this process goes, Ctrl-C and `kill -9` included, so no signal handler is needed.
const JANITOR = `while read -r line; do pid=$line; done
if [ -n "$pid" ]; then kill -9 "$pid"; sleep 1; fi
rm -rf "$1"`;

/** A server process and its data folder, neither of which outlives the process that made them. */
export class ThrowawayServer {
  #name;
  #folder;
  #janitor;
  #launch;
  #running;

  constructor(name, folder) {
    this.#name = name;
    this.#folder = folder;
    this.#janitor = spawn('sh', ['-c', JANITOR, 'sh', folder], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
  }

  /**
   * Runs `prepare`, if any, to its end, then `serve` until it listens on all `ports`. Each is a
   * program followed by its arguments. The result's functions are described in docs/testing.md.
   */
  async start({ prepare, serve, ports }) {
    this.#launch = { serve, ports };
    try {
      if (prepare && (await this.#run(prepare)) !== 0) throw this.#failure('could not be set up');
      await this.#serve();
    } catch (error) {
      await this.#stop();
      throw error;
    }
    return {
      pid: () => this.#running?.child.pid,
      stop: () => this.#stop(),
      kill: () => this.#end('SIGKILL'),
      restart: () => this.#end('SIGTERM').then(() => this.#serve()),
      freeze: () => void this.#running?.child.kill('SIGSTOP'),
      thaw: () => void this.#running?.child.kill('SIGCONT'),
    };
  }

  get #logFile() {
    return join(this.#folder, 'server.log');
  }

  /** Resolves with the exit code. */
  #run([program, ...args]) {
    const log = openSync(this.#logFile, 'a');
    const child = spawn(program, args, { detached: true, stdio: ['ignore', log, log] });
    closeSync(log);
    this.#janitor.stdin.write(`${child.pid ?? ''}\n`);
    const ended = new Promise((resolve) => child.on('exit', resolve).on('error', resolve));
    const forgotten = ended.finally(() => {
      this.#running = undefined;
      this.#janitor.stdin.write('\n');
    });
    this.#running = { child, ended: forgotten };
    return forgotten;
  }

  async #serve() {
    void this.#run(this.#launch.serve);
    const deadline = Date.now() + START_LIMIT_MS;
    for (const port of this.#launch.ports) {
      while (!(await isListening(port))) {
        if (!this.#running || Date.now() > deadline) throw this.#failure('did not start');
        await sleep(50);
      }
    }
  }

  async #end(signal) {
    if (!this.#running) return;
    const { child, ended } = this.#running;
    child.kill(signal);
    child.kill('SIGCONT');
    await ended;
  }

  async #stop() {
    await this.#end('SIGKILL');
    if (this.#janitor.stdin.writableEnded) return;
    this.#janitor.stdin.end();
    await once(this.#janitor, 'exit');
  }

  #failure(what) {
    const log = readFileSync(this.#logFile, 'utf8').slice(-3000);
    return new Error(`${this.#name} ${what}. The end of its log:\n${log}`);
  }
}
