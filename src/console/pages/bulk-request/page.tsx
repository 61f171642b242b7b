import { SimpleGrid, Switch } from '@mantine/core';
import { CircleCheck, SearchX } from 'lucide-react';
import { useEffect, useState } from 'react';
import { useParams } from 'react-router';
import { follow } from '../../api/socket.js';
import { useData } from '../../api/use-data.js';
import { usePaging } from '../../api/use-paging.js';
import { BulkProgress, BulkStatusTag } from '../../bulk/progress.js';
import {
  type BulkDetailsFragment,
  BulkRequestDocument,
  BulkRequestUpdatedDocument,
  type BulkRowFragment,
  type BulkRequestRowStatus,
} from '../../generated/operations.js';
import { locationName } from '../../requests/labels.js';
import { RequestLink } from '../../requests/request-parts.js';
import { type Column, PagedTable } from '../../ui/data-table.js';
import { Facts } from '../../ui/facts.js';
import { inWords, Time } from '../../ui/format.js';
import { Page, Panel } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Tag, type Tone } from '../../ui/tag.js';
import { BulkActions } from './actions.js';

const NOT_PLACED: BulkRequestRowStatus[] = ['REFUSED', 'FAILED'];
const TONES: Record<BulkRequestRowStatus, Tone> = {
  WAITING: 'neutral',
  PROCESSING: 'busy',
  PLACED: 'good',
  REFUSED: 'bad',
  FAILED: 'bad',
};

const COLUMNS: Column<BulkRowFragment>[] = [
  { header: 'Line', cell: ({ line }) => line },
  { header: 'Barcode', cell: ({ barcode }) => barcode },
  { header: 'Request', cell: ({ request }) => request && <RequestLink id={request.id} /> },
  { header: 'Outcome', cell: ({ status }) => <Tag tone={TONES[status]}>{inWords(status)}</Tag> },
  { header: 'Reason', cell: ({ reason }) => reason },
];

function Summary(batch: BulkDetailsFragment) {
  return (
    <Panel>
      <div role="status">
        <BulkProgress {...batch} />
      </div>
      <SimpleGrid cols={{ base: 1, sm: 2 }} style={{ alignItems: 'start' }}>
        <Facts
          of={{
            Status: <BulkStatusTag {...batch} />,
            Institution: batch.requestingInstitution.name,
            From: batch.storageLocation?.name,
            'Deliver to': locationName(batch.deliveryLocation),
            Patron: batch.patronBarcode,
          }}
        />
        <Facts
          of={{
            File: batch.fileName,
            Sent: <Time at={batch.createdAt} />,
            'Sent by': batch.createdBy,
            'Report to': batch.emailAddress,
            Notes: batch.notes,
          }}
        />
      </SimpleGrid>
    </Panel>
  );
}

export default function BulkRequestPage() {
  const { id = '' } = useParams();
  const [onlyFailed, setOnlyFailed] = useState(false);
  const paging = usePaging(onlyFailed);
  const variables = { id, statuses: onlyFailed ? NOT_PLACED : null, after: paging.after };
  const found = useData({ query: BulkRequestDocument, variables });
  useEffect(() => follow(BulkRequestUpdatedDocument, { id }, found.refresh), [id, found.refresh]);
  const batch = found.data?.bulkRequest;

  const toggle = (
    <Switch
      label="Only rows not placed"
      checked={onlyFailed}
      onChange={() => setOnlyFailed(!onlyFailed)}
    />
  );
  return (
    <Page
      title={batch?.name ?? 'Bulk request'}
      parent={{ label: 'Bulk requests', to: '/bulk' }}
      actions={batch && <BulkActions {...batch} />}
    >
      <Loaded from={found}>
        {() =>
          batch ? (
            <>
              <Summary {...batch} />
              <Panel title="Rows" actions={toggle} flush>
                <PagedTable
                  label="Rows"
                  columns={COLUMNS}
                  page={batch.rows}
                  paging={paging}
                  empty={<Empty icon={CircleCheck} title="No such rows" />}
                />
              </Panel>
            </>
          ) : (
            <Panel>
              <Empty icon={SearchX} title="No such bulk request" />
            </Panel>
          )
        }
      </Loaded>
    </Page>
  );
}
