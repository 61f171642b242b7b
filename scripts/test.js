// `npm test [-- jest arguments]`: installs what is missing, then runs jest on the sources.
import { ensureInstalled } from './ensure-installed.js';
import { runJest } from './jest.js';
import { exitWith } from './run.js';

await ensureInstalled().catch(exitWith);
process.exitCode = await runJest(process.argv.slice(2));
