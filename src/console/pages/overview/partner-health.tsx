import { Anchor } from '@mantine/core';
import { Link } from 'react-router';
import { useData } from '../../api/use-data.js';
import { type HealthFragment, PartnerHealthDocument } from '../../generated/operations.js';
import { partnerName } from '../../requests/labels.js';
import { type Column, DataTable, TwoLines } from '../../ui/data-table.js';
import { Time } from '../../ui/format.js';
import { Panel } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { Tag } from '../../ui/tag.js';

const nameOf = ({ code, system }: HealthFragment) => partnerName({ partner: code, system });

const COLUMNS: Column<HealthFragment>[] = [
  {
    header: 'Partner',
    cell: (health) => <TwoLines below={nameOf(health)}>{health.name}</TwoLines>,
  },
  {
    header: 'Connection',
    cell: ({ reachable, lastProblem }) => (
      <TwoLines below={lastProblem}>
        {reachable ? <Tag tone="good">Answering</Tag> : <Tag tone="bad">Not answering</Tag>}
      </TwoLines>
    ),
  },
  {
    header: 'Tasks waiting',
    cell: ({ backlog, waitingSince }) => (
      <TwoLines
        below={
          waitingSince && (
            <>
              since <Time at={waitingSince} />
            </>
          )
        }
      >
        {backlog.toLocaleString()}
      </TwoLines>
    ),
  },
  {
    header: 'Need attention',
    cell: ({ flaggedCount }) =>
      flaggedCount && (
        <Anchor component={Link} to="/attention" fw={600}>
          {flaggedCount.toLocaleString()}
        </Anchor>
      ),
  },
];

export function PartnerHealth() {
  const health = useData({ query: PartnerHealthDocument }, { everyMs: 10_000 });
  return (
    <Panel title="Partners" flush>
      <Loaded from={health}>
        {({ partnerHealth }) => (
          <DataTable
            label="Partners’ health"
            columns={COLUMNS}
            rows={partnerHealth}
            keyOf={nameOf}
          />
        )}
      </Loaded>
    </Panel>
  );
}
