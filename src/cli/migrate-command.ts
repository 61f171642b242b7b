import type { Command } from 'commander';
import type { Flags } from '../app/settings.js';
import { dataOption, withRuntime } from './common.js';

export function addMigrateCommand(program: Command): void {
  program
    .command('migrate')
    .description("create or update the database's tables, or adopt those of SCSB")
    .addOption(dataOption())
    .action((flags: Flags) =>
      withRuntime(flags, ({ db }) => {
        for (const name of db.migrated) console.log(`Applied ${name}.`);
        console.log('The database is up to date.');
        return Promise.resolve();
      }),
    );
}
