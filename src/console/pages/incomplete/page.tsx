import { CircleCheck } from 'lucide-react';
import { useData } from '../../api/use-data.js';
import { usePaging } from '../../api/use-paging.js';
import {
  type IncompleteItemFragment,
  IncompleteItemsDocument,
} from '../../generated/operations.js';
import { ItemCell } from '../../items/item-parts.js';
import { useViewer } from '../../shell/viewer.js';
import { type Column, PagedTable, TwoLines } from '../../ui/data-table.js';
import { CodeSelect, optionsOf } from '../../ui/fields.js';
import { FilterForm, useUrlFilters } from '../../ui/filter-form.js';
import { joined, Time } from '../../ui/format.js';
import { Page, Panel } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';

const NO_FILTERS = { owner: '', kind: '' };
const KINDS = { placeholder: 'No record from the owner', partial: 'The record lacks details' };

const COLUMNS: Column<IncompleteItemFragment>[] = [
  { header: 'Item', cell: (item) => <ItemCell {...item} /> },
  {
    header: 'Owner',
    cell: ({ owner, customerCode, storageLocation }) => (
      <TwoLines below={joined(customerCode, storageLocation.code)}>{owner.code}</TwoLines>
    ),
  },
  {
    header: 'Problem',
    cell: ({ placeholder }) =>
      placeholder ? (
        <TwoLines below={placeholder.message}>{KINDS.placeholder}</TwoLines>
      ) : (
        KINDS.partial
      ),
  },
  { header: 'Added', cell: ({ createdAt }) => <Time at={createdAt} to="day" /> },
  {
    header: 'Next try',
    isMinor: true,
    cell: ({ placeholder }) => placeholder?.nextTryAt && <Time at={placeholder.nextTryAt} />,
  },
];

export default function IncompletePage() {
  const { partners, actsFor } = useViewer();
  const filters = useUrlFilters(NO_FILTERS);
  const paging = usePaging(filters);
  const placeholders = filters.kind ? filters.kind === 'placeholder' : null;
  const variables = { owner: filters.owner, placeholders, after: paging.after };
  const found = useData({ query: IncompleteItemsDocument, variables });
  return (
    <Page
      title="Incomplete records"
      lead="These items cannot circulate until their owner sends a complete record. Oldest first."
    >
      <FilterForm defaults={NO_FILTERS}>
        {({ getInputProps: field }) => (
          <>
            <CodeSelect
              label="Owner"
              blank="All"
              options={partners.filter(actsFor)}
              {...field('owner')}
            />
            <CodeSelect label="Problem" blank="All" options={optionsOf(KINDS)} {...field('kind')} />
          </>
        )}
      </FilterForm>
      <Panel flush>
        <Loaded from={found}>
          {({ incompleteItems }) => (
            <PagedTable
              label="Incomplete records"
              columns={COLUMNS}
              page={incompleteItems}
              paging={paging}
              empty={<Empty icon={CircleCheck} title="No incomplete records" />}
            />
          )}
        </Loaded>
      </Panel>
    </Page>
  );
}
