import { Space, Text } from '@mantine/core';
import { ScrollText, StickyNote } from 'lucide-react';
import type { ReactNode } from 'react';
import { useData } from '../api/use-data.js';
import { usePaging } from '../api/use-paging.js';
import {
  type RequestFilter,
  type RequestRowFragment,
  RequestsDocument,
} from '../generated/operations.js';
import { ItemCell } from '../items/item-parts.js';
import { MarcView } from '../items/marc-view.js';
import { type Column, PagedTable, TwoLines } from '../ui/data-table.js';
import { DialogButton } from '../ui/dialogs.js';
import { Facts } from '../ui/facts.js';
import { Time } from '../ui/format.js';
import { Loaded } from '../ui/states.js';
import { TYPES } from './labels.js';
import { RequestActions } from './request-actions.js';
import { RequestLink, StatusTag } from './request-parts.js';
import { useLive } from './use-live.js';

const ICON_BUTTON_WIDTH = 30;

function RowButtons({ request }: { request: RequestRowFragment }) {
  const { id, item, requestNotes, failure } = request;
  const named = (title: string) =>
    ({
      title,
      'aria-label': title,
      variant: 'subtle',
      size: 'xs',
      px: 0,
      w: ICON_BUTTON_WIDTH,
    }) as const;
  return (
    <>
      <RequestActions request={request} only={['RESUBMIT', 'CANCEL']} />
      {requestNotes || failure ? (
        <DialogButton label={<StickyNote size={16} />} {...named(`Notes on request ${id}`)}>
          <Facts of={{ Notes: requestNotes, Exception: failure?.message }} />
        </DialogButton>
      ) : (
        <Space w={ICON_BUTTON_WIDTH} />
      )}
      <DialogButton
        label={<ScrollText size={16} />}
        width="xl"
        {...named(`MARC record of ${item.barcode}`)}
      >
        <MarcView barcode={item.barcode} />
      </DialogButton>
    </>
  );
}

const COLUMNS: Column<RequestRowFragment>[] = [
  {
    header: 'Request',
    cell: ({ id, createdAt }) => (
      <TwoLines below={<Time at={createdAt} />}>
        <RequestLink id={id} />
      </TwoLines>
    ),
  },
  { header: 'Item', cell: ({ item }) => <ItemCell {...item} /> },
  {
    header: 'Owner',
    isMinor: true,
    cell: ({ item }) => <TwoLines below={item.storageLocation.code}>{item.owner.code}</TwoLines>,
  },
  {
    header: 'Patron',
    cell: ({ patronBarcode, requestingInstitution }) => (
      <TwoLines below={requestingInstitution.code}>{patronBarcode ?? 'Withheld'}</TwoLines>
    ),
  },
  {
    header: 'Type',
    isMinor: true,
    cell: ({ type, deliveryLocation }) => (
      <TwoLines below={deliveryLocation && `to ${deliveryLocation.code}`}>
        <Text inherit style={{ whiteSpace: 'nowrap' }}>
          {TYPES[type]}
        </Text>
      </TwoLines>
    ),
  },
  { header: 'Status', cell: (request) => <StatusTag {...request} /> },
  { header: 'Actions', isActions: true, cell: (request) => <RowButtons request={request} /> },
];

/** The requests that match a filter, newest first, kept up to date. */
export function RequestTable({ filter, empty }: { filter: RequestFilter; empty: ReactNode }) {
  const paging = usePaging(filter);
  const variables = { filter, after: paging.after };
  const found = useLive(useData({ query: RequestsDocument, variables }));
  return (
    <Loaded from={found}>
      {({ requests }) => (
        <PagedTable
          label="Requests"
          columns={COLUMNS}
          page={requests}
          paging={paging}
          empty={empty}
        />
      )}
    </Loaded>
  );
}
