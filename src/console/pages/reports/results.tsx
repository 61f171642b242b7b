import { Button, Group, Text } from '@mantine/core';
import { Download, SearchX } from 'lucide-react';
import { useData } from '../../api/use-data.js';
import { usePaging } from '../../api/use-paging.js';
import {
  type ReportColumnKind,
  type ReportInput,
  ReportTableDocument,
  type ReportTableQuery,
} from '../../generated/operations.js';
import { type Column, DataTable, Pager } from '../../ui/data-table.js';
import { joined } from '../../ui/format.js';
import { Panel } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';

type Report = NonNullable<ReportTableQuery['report']>;
type Row = Report['table']['rows'][number] & { place: number };

const day = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeZone: 'UTC' });

/** Codes, dates and times are no easier to read for being broken over lines. */
const LONGEST_UNBROKEN = 20;

function Cell({ kind, text }: { kind: ReportColumnKind; text: string | null | undefined }) {
  if (kind === 'NUMBER') return text ? Number(text).toLocaleString() : '–';
  const isShort = (text ?? '').length <= LONGEST_UNBROKEN;
  return <div style={isShort ? { whiteSpace: 'nowrap' } : { minWidth: '14rem' }}>{text}</div>;
}

function columnsOf({ columns }: Report): Column<Row>[] {
  return columns.map(({ title, kind }, at) => ({
    header: title,
    isNumber: kind === 'NUMBER',
    cell: ({ cells }) => <Cell kind={kind} text={cells[at]} />,
  }));
}

function Actions({ parameters, table: { from, to, timeZone, csvPath } }: Report) {
  const period = parameters.includes('PERIOD')
    ? day.formatRange(new Date(from), new Date(to))
    : 'As of now';
  return (
    <Group gap="md">
      <Text size="sm" c="dimmed" role="status">
        {joined(period, timeZone)}
      </Text>
      <Button
        component="a"
        href={csvPath}
        download
        variant="default"
        size="xs"
        leftSection={<Download size={14} />}
      >
        Download CSV
      </Button>
    </Group>
  );
}

export function Results({ name, input }: { name: string; input: ReportInput }) {
  const paging = usePaging([name, input]);
  const variables = { name, input, after: paging.after };
  const drawn = useData({ query: ReportTableDocument, variables });
  const report = drawn.error ? undefined : drawn.data?.report;
  return (
    <Panel title={report?.title} actions={report && <Actions {...report} />} flush>
      <Loaded from={drawn}>
        {() =>
          report ? (
            <>
              <DataTable
                label={`Rows of ${report.title}`}
                columns={columnsOf(report)}
                rows={report.table.rows.map((row, place) => ({ ...row, place }))}
                keyOf={({ place }) => place}
                empty={<Empty icon={SearchX} title="Nothing to report" />}
              />
              <Pager paging={paging} pageInfo={report.table.pageInfo} />
            </>
          ) : (
            <Empty icon={SearchX} title="No such report" />
          )
        }
      </Loaded>
    </Panel>
  );
}
