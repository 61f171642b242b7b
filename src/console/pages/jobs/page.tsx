import { Anchor } from '@mantine/core';
import { Link } from 'react-router';
import { useData } from '../../api/use-data.js';
import { type JobFragment, JobsDocument } from '../../generated/operations.js';
import { JobActions } from '../../jobs/job-actions.js';
import { NextRun, POLLING, RunProgress, RunStatus, Schedule } from '../../jobs/job-parts.js';
import { useViewer } from '../../shell/viewer.js';
import { type Column, DataTable, TwoLines } from '../../ui/data-table.js';
import { Time } from '../../ui/format.js';
import { Page, Panel } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';

const COLUMNS: Column<JobFragment>[] = [
  {
    header: 'Job',
    cell: ({ name, description }) => (
      <TwoLines below={description}>
        <Anchor component={Link} to={`/jobs/${name}`} fw={500} style={{ whiteSpace: 'nowrap' }}>
          {name}
        </Anchor>
      </TwoLines>
    ),
  },
  {
    header: 'Schedule',
    isMinor: true,
    cell: (job) => (
      <TwoLines below={job.schedule && job.timeZone}>
        <Schedule {...job} />
      </TwoLines>
    ),
  },
  { header: 'Next run', cell: (job) => <NextRun {...job} /> },
  {
    header: 'Last run',
    cell: ({ latestRun: run }) =>
      run ? (
        <TwoLines below={run.finishedAt ? <Time at={run.finishedAt} /> : <RunProgress {...run} />}>
          <RunStatus {...run} />
        </TwoLines>
      ) : (
        'Never'
      ),
  },
];

const ACTIONS: Column<JobFragment> = {
  header: 'Actions',
  isActions: true,
  cell: (job) => <JobActions job={job} size="xs" />,
};

export default function JobsPage() {
  const { warehouseStaff } = useViewer().institution;
  const known = useData({ query: JobsDocument }, POLLING);
  return (
    <Page
      title="Jobs"
      lead="They serve the whole consortium, so warehouse staff run and change them."
    >
      <Panel flush>
        <Loaded from={known}>
          {({ jobs }) => (
            <DataTable
              label="Jobs"
              columns={warehouseStaff ? [...COLUMNS, ACTIONS] : COLUMNS}
              rows={jobs}
              keyOf={({ name }) => name}
            />
          )}
        </Loaded>
      </Panel>
    </Page>
  );
}
