import '@mantine/charts/styles.css';
import { BarChart } from '@mantine/charts';
import { Table, VisuallyHidden } from '@mantine/core';
import type { RequestType, StatisticsFragment } from '../../generated/operations.js';
import { TYPES } from '../../requests/labels.js';

/** They differ in lightness too, so that they can be told apart without colour. */
const COLORS: [RequestType, string][] = [
  ['RETRIEVAL', 'brand.8'],
  ['EDD', 'brand.3'],
  ['RECALL', 'orange.6'],
];
const SERIES = COLORS.map(([type, color]) => ({ name: type, label: TYPES[type], color }));

const dayFormat = new Intl.DateTimeFormat(undefined, {
  month: 'short',
  day: 'numeric',
  timeZone: 'UTC',
});

export function ByDay({ byDay }: StatisticsFragment) {
  const days = byDay.map(({ date, byType }) => ({
    day: dayFormat.format(new Date(date)),
    counts: SERIES.map(
      ({ name }) => [name, byType.find(({ type }) => type === name)?.count ?? 0] as const,
    ),
  }));
  return (
    <>
      <BarChart
        h={260}
        type="stacked"
        data={days.map(({ day, counts }) => ({ day, ...Object.fromEntries(counts) }))}
        dataKey="day"
        series={SERIES}
        withLegend
        maxBarWidth={32}
        xAxisProps={{ minTickGap: 24, interval: 'equidistantPreserveEnd' }}
        yAxisProps={{ allowDecimals: false, width: 40 }}
        barChartProps={{ desc: 'Requests by day. The arrow keys move from day to day.' }}
      />
      <VisuallyHidden component="div">
        <Table
          data={{
            caption: 'Requests by day',
            head: ['Day', ...SERIES.map(({ label }) => label)],
            body: days.map(({ day, counts }) => [day, ...counts.map(([, count]) => count)]),
          }}
        />
      </VisuallyHidden>
    </>
  );
}
