import { History, Inbox, SearchX } from 'lucide-react';
import { useParams } from 'react-router';
import { useData } from '../../api/use-data.js';
import { usePaging } from '../../api/use-paging.js';
import { type ItemChangeFragment, ItemDocument } from '../../generated/operations.js';
import { RequestTable } from '../../requests/request-table.js';
import { useLive } from '../../requests/use-live.js';
import { type Column, PagedTable } from '../../ui/data-table.js';
import { Time } from '../../ui/format.js';
import { Page, Panel } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { ItemActions } from './actions.js';
import { ItemDetails } from './details.js';

const CHANGES: Column<ItemChangeFragment>[] = [
  { header: 'When', cell: ({ changedAt }) => changedAt && <Time at={changedAt} /> },
  { header: 'What', cell: ({ operation }) => operation },
  { header: 'Who', cell: ({ changedBy }) => changedBy },
  { header: 'Notes', cell: ({ notes }) => notes },
];

export default function ItemPage() {
  const { barcode = '' } = useParams();
  const paging = usePaging();
  const found = useLive(
    useData({ query: ItemDocument, variables: { barcode, after: paging.after } }),
  );
  const item = found.data?.item;
  return (
    <Page
      title={item?.title ?? barcode}
      parent={{ label: 'Search the collection', to: '/collection' }}
      actions={item && <ItemActions {...item} />}
    >
      <Loaded from={found}>
        {() =>
          item ? (
            <>
              <ItemDetails {...item} />
              <Panel title="Requests" flush>
                <RequestTable
                  filter={{ itemBarcode: item.barcode }}
                  empty={<Empty icon={Inbox} title="No requests to show" />}
                />
              </Panel>
              {item.changeLog && (
                <Panel title="History" flush>
                  <PagedTable
                    label="Changes"
                    columns={CHANGES}
                    page={item.changeLog}
                    paging={paging}
                    empty={<Empty icon={History} title="No changes yet" />}
                  />
                </Panel>
              )}
            </>
          ) : (
            <Panel>
              <Empty icon={SearchX} title="No such item">
                Check the barcode. Another partner’s Private items are not shown.
              </Empty>
            </Panel>
          )
        }
      </Loaded>
    </Page>
  );
}
