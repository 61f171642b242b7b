// Loaded into each measured process, to say how much memory it uses.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  process.on('message', (message) => {
    if (message !== 'memory') return;
    globalThis.gc();
    const { heapUsed, external } = process.memoryUsage();
    process.send(heapUsed + external);
  });
  // Nothing outlives the benchmark, however that ends.
  process.on('disconnect', () => process.exit(1));
  process.channel.unref();
  process.on('exit', () => writeSync(2, `\npeak kB ${process.resourceUsage().maxRSS}\n`));
}
