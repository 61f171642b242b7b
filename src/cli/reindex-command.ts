import type { Command } from 'commander';
import type { Flags } from '../app/settings.js';
import { indexMissingBibs, rebuildIndex } from '../collection/search/reindex.js';
import { dataOption, withRuntime } from './common.js';

const REPORT_EVERY_MS = 10_000;

export function addReindexCommand(program: Command): void {
  program
    .command('reindex')
    .description('rebuild the search index beside a running gateway; a run that is cut off resumes')
    .option('--missing', 'only the bibs that are not indexed yet')
    .addOption(dataOption())
    .action(({ missing, ...flags }: Flags & { missing?: boolean }) =>
      withRuntime(flags, async ({ db }) => {
        let reportedAt = Date.now();
        const { indexed, unreadable } = await (missing ? indexMissingBibs : rebuildIndex)(db, {
          unreadable: (id) => console.error(`The content of bib ${id} is not MARCXML.`),
          progress(tally) {
            if (Date.now() - reportedAt < REPORT_EVERY_MS) return;
            reportedAt = Date.now();
            console.error(`${tally.indexed} bibs so far.`);
          },
        });
        console.log(
          `Indexed ${indexed} bibs${unreadable ? `, ${unreadable} of them unreadable` : ''}.`,
        );
      }),
    );
}
