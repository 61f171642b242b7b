import { SimpleGrid } from '@mantine/core';
import { History, SearchX } from 'lucide-react';
import { useParams } from 'react-router';
import { useData } from '../../api/use-data.js';
import { usePaging } from '../../api/use-paging.js';
import {
  CancelJobRunDocument,
  JobDocument,
  type JobFragment,
  type JobRunFragment,
} from '../../generated/operations.js';
import { JobActions } from '../../jobs/job-actions.js';
import { labelOf, NextRun, POLLING, RunResult, RunStatus, Schedule } from '../../jobs/job-parts.js';
import { ConfirmButton } from '../../ui/confirm-button.js';
import { type Column, PagedTable, TwoLines } from '../../ui/data-table.js';
import { Facts } from '../../ui/facts.js';
import { Time } from '../../ui/format.js';
import { Page, Panel } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';

const COLUMNS: Column<JobRunFragment>[] = [
  { header: 'Run', cell: ({ id }) => id },
  {
    header: 'Started',
    cell: ({ startedAt, createdAt, createdBy }) => (
      <TwoLines below={`By ${createdBy ?? 'the schedule'}`}>
        <Time at={startedAt ?? createdAt} to="second" />
      </TwoLines>
    ),
  },
  {
    header: 'Ended',
    isMinor: true,
    cell: ({ finishedAt }) => finishedAt && <Time at={finishedAt} to="second" />,
  },
  { header: 'Status', cell: (run) => <RunStatus {...run} /> },
  { header: 'Result', cell: (run) => <RunResult {...run} /> },
];

const ACTIONS: Column<JobRunFragment> = {
  header: 'Actions',
  isActions: true,
  cell: ({ id, finishedAt }) =>
    !finishedAt && (
      <ConfirmButton
        verb="Stop"
        subject={`run ${id}`}
        mutation={CancelJobRunDocument}
        variables={{ id }}
        isDestructive
        done={`Run ${id} was told to stop.`}
      >
        It ends after the batch in hand. What it has done stays done.
      </ConfirmButton>
    ),
};

function Settings(job: JobFragment) {
  const parameters = job.parameters.map(({ name, value }) => [labelOf(name), value] as const);
  return (
    <Panel>
      <SimpleGrid cols={{ base: 1, sm: 2 }} style={{ alignItems: 'start' }}>
        <Facts
          of={{
            Schedule: <Schedule {...job} />,
            'Time zone': job.schedule && job.timeZone,
            'Next run': <NextRun {...job} />,
          }}
        />
        <Facts of={Object.fromEntries(parameters)} />
      </SimpleGrid>
    </Panel>
  );
}

export default function JobPage() {
  const { name = '' } = useParams();
  const paging = usePaging(name);
  const found = useData({ query: JobDocument, variables: { name, after: paging.after } }, POLLING);
  const job = found.data?.job;
  return (
    <Page
      title={job?.name ?? 'Job'}
      lead={job?.description}
      parent={{ label: 'Jobs', to: '/jobs' }}
      actions={job && <JobActions job={job} size="sm" />}
    >
      <Loaded from={found}>
        {() =>
          job ? (
            <>
              <Settings {...job} />
              <Panel title="Runs" flush>
                <PagedTable
                  label="Runs"
                  columns={job.manageable ? [...COLUMNS, ACTIONS] : COLUMNS}
                  page={job.runs}
                  paging={paging}
                  empty={<Empty icon={History} title="It has not run yet" />}
                />
              </Panel>
            </>
          ) : (
            <Panel>
              <Empty icon={SearchX} title="No such job" />
            </Panel>
          )
        }
      </Loaded>
    </Page>
  );
}
