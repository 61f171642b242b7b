import { Grid, NativeSelect } from '@mantine/core';
import { ChartColumn } from 'lucide-react';
import { useSearchParams } from 'react-router';
import { useData } from '../../api/use-data.js';
import { StatisticsDocument, type StatisticsFragment } from '../../generated/operations.js';
import { useViewer } from '../../shell/viewer.js';
import { countOf } from '../../ui/format.js';
import { Page, Panel } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { ByDay } from './by-day.js';
import { ByStatus } from './by-status.js';
import { PartnerHealth } from './partner-health.js';

const PERIODS = [7, 30, 90];
const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();

function Charts(statistics: StatisticsFragment) {
  if (statistics.total === 0) {
    return (
      <Panel>
        <Empty icon={ChartColumn} title="No requests in this period">
          Once there are some, they are charted here, by day and by status.
        </Empty>
      </Panel>
    );
  }
  return (
    <Grid gap="lg" align="stretch">
      <Grid.Col span={{ base: 12, sm: 8 }} display="grid">
        <Panel title="Requests by day" actions={`${countOf(statistics.total, 'request')} in all`}>
          <ByDay {...statistics} />
        </Panel>
      </Grid.Col>
      <Grid.Col span={{ base: 12, sm: 4 }} display="grid">
        <Panel title="Where they stand">
          <ByStatus {...statistics} />
        </Panel>
      </Grid.Col>
    </Grid>
  );
}

export default function OverviewPage() {
  const { may, institution } = useViewer();
  const [params, setParams] = useSearchParams();
  const days = PERIODS.find((period) => String(period) === params.get('days')) ?? 30;
  // On a timer: counting again for each update would be heavy while a bulk request runs.
  const counted = useData(
    { query: StatisticsDocument, variables: { days, timeZone } },
    { everyMs: 30_000 },
  );
  const period = (
    <NativeSelect
      aria-label="Period"
      data={PERIODS.map((each) => ({ value: String(each), label: `Last ${each} days` }))}
      value={days}
      onChange={({ target }) => setParams({ days: target.value })}
    />
  );
  return (
    <Page
      title="Overview"
      lead={
        institution.warehouseStaff
          ? 'Every partner’s requests.'
          : 'Requests for your patrons and your items.'
      }
      actions={period}
    >
      <Loaded from={counted}>{({ requestStatistics }) => <Charts {...requestStatistics} />}</Loaded>
      {may('MONITOR') && <PartnerHealth />}
    </Page>
  );
}
