import { SearchX } from 'lucide-react';
import { TYPES } from '../../requests/labels.js';
import { RequestTable } from '../../requests/request-table.js';
import { useViewer } from '../../shell/viewer.js';
import { BarcodeInput, CodeSelect, optionsOf } from '../../ui/fields.js';
import { FilterForm, useUrlFilters } from '../../ui/filter-form.js';
import { Page, Panel } from '../../ui/page.js';
import { Empty } from '../../ui/states.js';
import { NO_FILTERS, STATUS_OPTIONS, toRequestFilter } from './filters.js';

export default function FindRequestsPage() {
  const { partners, warehouses } = useViewer();
  const filters = useUrlFilters(NO_FILTERS);
  const empty = (
    <Empty icon={SearchX} title="No requests found">
      Requests that match will appear here as they are placed.
    </Empty>
  );
  return (
    <Page title="Find requests" lead="Newest first. The list keeps itself up to date.">
      <FilterForm defaults={NO_FILTERS}>
        {({ getInputProps: field }) => (
          <>
            <BarcodeInput label="Item barcode" autoFocus {...field('item')} />
            <BarcodeInput label="Patron barcode" {...field('patron')} />
            <CodeSelect label="Status" blank="All" options={STATUS_OPTIONS} {...field('status')} />
            <CodeSelect label="Type" blank="All" options={optionsOf(TYPES)} {...field('type')} />
            <CodeSelect
              label="Requesting institution"
              blank="All"
              options={partners}
              {...field('requester')}
            />
            <CodeSelect
              label="Owning institution"
              blank="All"
              options={partners}
              {...field('owner')}
            />
            <CodeSelect
              label="Storage location"
              blank="All"
              options={warehouses}
              {...field('location')}
            />
          </>
        )}
      </FilterForm>
      <Panel flush>
        <RequestTable filter={toRequestFilter(filters)} empty={empty} />
      </Panel>
    </Page>
  );
}
