import { Anchor, Button, TextInput } from '@mantine/core';
import { Layers } from 'lucide-react';
import { Link } from 'react-router';
import { useData } from '../../api/use-data.js';
import { usePaging } from '../../api/use-paging.js';
import { BulkProgress, BulkStatusTag } from '../../bulk/progress.js';
import { BulkRequestsDocument, type BulkSummaryFragment } from '../../generated/operations.js';
import { locationName } from '../../requests/labels.js';
import { useViewer } from '../../shell/viewer.js';
import { type Column, PagedTable, TwoLines } from '../../ui/data-table.js';
import { CodeSelect } from '../../ui/fields.js';
import { FilterForm, useUrlFilters } from '../../ui/filter-form.js';
import { Time } from '../../ui/format.js';
import { Page, Panel } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';

const NO_FILTERS = { name: '', requester: '' };

const COLUMNS: Column<BulkSummaryFragment>[] = [
  {
    header: 'Name',
    cell: ({ id, name, fileName }) => (
      <TwoLines below={fileName}>
        <Anchor component={Link} to={`/bulk/${id}`} fw={600}>
          {name}
        </Anchor>
      </TwoLines>
    ),
  },
  {
    header: 'Sent',
    cell: ({ createdAt, createdBy }) => (
      <TwoLines below={`by ${createdBy}`}>
        <Time at={createdAt} />
      </TwoLines>
    ),
  },
  {
    header: 'Deliver to',
    isMinor: true,
    cell: ({ deliveryLocation, requestingInstitution }) => (
      <TwoLines below={requestingInstitution.code}>{locationName(deliveryLocation)}</TwoLines>
    ),
  },
  { header: 'Progress', cell: (batch) => <BulkProgress {...batch} /> },
  { header: 'Status', cell: (batch) => <BulkStatusTag {...batch} /> },
];

export default function BulkRequestsPage() {
  const { partners, actsFor } = useViewer();
  const filters = useUrlFilters(NO_FILTERS);
  const paging = usePaging(filters);
  const variables = { ...filters, after: paging.after };
  const found = useData({ query: BulkRequestsDocument, variables }, { everyMs: 5000 });
  const create = (
    <Button component={Link} to="/bulk/new">
      New bulk request
    </Button>
  );
  const empty = (
    <Empty icon={Layers} title="No bulk requests found">
      Upload a spreadsheet or paste a list, and each barcode is checked before anything is placed.
    </Empty>
  );
  return (
    <Page
      title="Bulk requests"
      lead="Many of a library’s own items, sent to one place."
      actions={create}
    >
      <FilterForm defaults={NO_FILTERS}>
        {({ getInputProps: field }) => (
          <>
            <TextInput label="Name" {...field('name')} />
            <CodeSelect
              label="Institution"
              blank="All"
              options={partners.filter(actsFor)}
              {...field('requester')}
            />
          </>
        )}
      </FilterForm>
      <Panel flush>
        <Loaded from={found}>
          {({ bulkRequests }) => (
            <PagedTable
              label="Bulk requests"
              columns={COLUMNS}
              page={bulkRequests}
              paging={paging}
              empty={empty}
            />
          )}
        </Loaded>
      </Panel>
    </Page>
  );
}
