import { TextInput } from '@mantine/core';
import type { UseFormReturnType } from '@mantine/form';
import { useData } from '../../api/use-data.js';
import {
  type ReportInterval,
  ReportsDocument,
  type ReportsQuery,
} from '../../generated/operations.js';
import { useViewer } from '../../shell/viewer.js';
import { CodeSelect, keyIn, optionsOf } from '../../ui/fields.js';
import { FilterForm, useUrlFilters } from '../../ui/filter-form.js';
import { Page } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { TimeZoneSelect } from '../../ui/time-zone-select.js';
import { Results } from './results.js';

const DEFAULTS = {
  report: 'requests',
  from: '',
  to: '',
  interval: 'TOTAL',
  institution: '',
  timeZone: '',
};

const INTERVALS: Record<ReportInterval, string> = {
  TOTAL: 'Whole period',
  DAY: 'Day',
  WEEK: 'Week',
  MONTH: 'Month',
  YEAR: 'Year',
};

function Fields({ reports, form }: ReportsQuery & { form: UseFormReturnType<typeof DEFAULTS> }) {
  const { partners, institution } = useViewer();
  const { getInputProps: field, values } = form;
  const { parameters = [] } = reports.find(({ name }) => name === values.report) ?? {};
  const options = reports.map(({ name, title }) => ({ code: name, name: title }));
  return (
    <>
      <CodeSelect label="Report" options={options} {...field('report')} />
      {parameters.includes('PERIOD') && (
        <>
          <TextInput type="date" label="From" {...field('from')} />
          <TextInput type="date" label="To" {...field('to')} />
        </>
      )}
      {parameters.includes('INTERVAL') && (
        <CodeSelect label="Totals by" options={optionsOf(INTERVALS)} {...field('interval')} />
      )}
      {institution.warehouseStaff && (
        <CodeSelect label="Institution" blank="All" options={partners} {...field('institution')} />
      )}
      <TimeZoneSelect {...field('timeZone')} />
    </>
  );
}

export default function ReportsPage() {
  const known = useData({ query: ReportsDocument });
  const { report, interval, ...rest } = useUrlFilters(DEFAULTS);
  const lead = known.data?.reports.find(({ name }) => name === report)?.description;
  return (
    <Page title="Reports" lead={lead}>
      <Loaded from={known}>
        {({ reports }) => (
          <>
            <FilterForm defaults={DEFAULTS} verb="Show">
              {(form) => <Fields reports={reports} form={form} />}
            </FilterForm>
            <Results name={report} input={{ ...rest, interval: keyIn(INTERVALS, interval) }} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
