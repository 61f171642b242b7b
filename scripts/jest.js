import { run } from './run.js';

export function runJest(args, env) {
  const nodeFlags = ['--experimental-vm-modules', '--no-warnings=ExperimentalWarning'];
  return run(process.execPath, [...nodeFlags, 'node_modules/jest/bin/jest.js', ...args], {
    env: { ...process.env, ...env },
  });
}
