import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { freePort, isListening, LOOPBACK } from '../../scripts/services/host.js';

const PROBE = new URL('probe.js', import.meta.url).href;

export const benchFile = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export async function until(what, isSo, { withinMs = 120_000, everyMs = 50 } = {}) {
  const deadline = Date.now() + withinMs;
  while (!(await isSo())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting until ${what}.`);
    await delay(everyMs);
  }
}

/** A Node process of the benchmark's own. */
export class Program {
  /** The end of what it has printed. */
  output = '';
  #started = performance.now();

  /** With `quiet`, its standard output is written but not kept. `profile` is a folder. */
  constructor(file, args, { env, quiet = false, profile }) {
    const profiling = profile ? ['--cpu-prof', `--cpu-prof-dir=${profile}`] : [];
    this.child = fork(file, args, {
      env: { NODE_ENV: 'production', ...env },
      execArgv: ['--expose-gc', `--import=${PROBE}`, ...profiling],
      stdio: ['ignore', quiet ? 'ignore' : 'pipe', 'pipe', 'ipc'],
    });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream?.on('data', (text) => (this.output = (this.output + text).slice(-4000)));
    }
    this.ended = once(this.child, 'close');
  }

  /** One that listens on the `PORT` that it is given. */
  static async serve(file, args, options) {
    const port = await freePort();
    const env = { ...options.env, HOST: LOOPBACK, PORT: String(port) };
    const program = new Program(file, args, { ...options, env, quiet: true });
    await until(`${file} listens`, () => {
      if (program.child.exitCode === null) return isListening(port);
      throw new Error(`${file} did not start:\n${program.output}`);
    });
    return Object.assign(program, { port });
  }

  /** Waits for it to succeed, and says what it took. */
  async finish() {
    const [code] = await this.ended;
    if (code !== 0) throw new Error(`${this.child.spawnargs.join(' ')} failed:\n${this.output}`);
    return {
      seconds: (performance.now() - this.#started) / 1000,
      megabytes: Number(/peak kB (\d+)/.exec(this.output)[1]) / 1024,
      output: this.output,
    };
  }

  ask(message) {
    this.child.send(message);
    return this.nextMessage();
  }

  async nextMessage() {
    const [answer] = await Promise.race([once(this.child, 'message'), this.ended]);
    if (!this.child.connected) throw new Error(`A process ended early:\n${this.output}`);
    return answer;
  }

  /** What it holds after a garbage collection. */
  async megabytesHeld() {
    return (await this.ask('memory')) / 2 ** 20;
  }

  async stop(signal = 'SIGTERM') {
    this.child.kill(signal);
    await this.ended;
  }
}
