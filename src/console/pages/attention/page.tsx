import { Divider, Group, Stack, Text } from '@mantine/core';
import { CircleCheck } from 'lucide-react';
import { Fragment } from 'react';
import { useData } from '../../api/use-data.js';
import { usePaging } from '../../api/use-paging.js';
import { FlaggedRequestsDocument, type FlaggedRequestsQuery } from '../../generated/operations.js';
import { ItemLink } from '../../items/item-parts.js';
import { FlaggedSteps } from '../../requests/flagged-steps.js';
import { TYPES } from '../../requests/labels.js';
import { RequestLink, StatusTag } from '../../requests/request-parts.js';
import { RequestTable } from '../../requests/request-table.js';
import { useLive } from '../../requests/use-live.js';
import { Pager } from '../../ui/data-table.js';
import { Page, Panel } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';

function FlaggedRequest(request: FlaggedRequestsQuery['requests']['nodes'][number]) {
  const { id, type, status, item, requestingInstitution } = request;
  return (
    <Stack p="lg" gap="sm">
      <Group gap="sm">
        <RequestLink id={id} />
        <ItemLink barcode={item.barcode} />
        <Text size="sm" flex={1} lineClamp={1}>
          {item.title}
        </Text>
        <Text size="sm" c="dimmed">
          {TYPES[type]} for {requestingInstitution.code}
        </Text>
        <StatusTag status={status} />
      </Group>
      <FlaggedSteps {...request} />
    </Stack>
  );
}

export default function AttentionPage() {
  const paging = usePaging();
  const variables = { after: paging.after };
  const flagged = useLive(useData({ query: FlaggedRequestsDocument, variables }));
  return (
    <Page title="Needs attention" lead="Requests that the gateway could not finish by itself.">
      <Panel title="Stuck or uncertain" flush>
        <Loaded from={flagged}>
          {({ requests: { nodes, pageInfo } }) => (
            <>
              {nodes.length === 0 && (
                <Empty icon={CircleCheck} title="Nothing is stuck">
                  A request appears here when a partner stays silent, or its answer is lost.
                </Empty>
              )}
              {nodes.map((request) => (
                <Fragment key={request.id}>
                  <Divider />
                  <FlaggedRequest {...request} />
                </Fragment>
              ))}
              <Pager paging={paging} pageInfo={pageInfo} />
            </>
          )}
        </Loaded>
      </Panel>
      <Panel title="Refused by a partner" flush>
        <RequestTable
          filter={{ statuses: ['EXCEPTION'] }}
          empty={
            <Empty icon={CircleCheck} title="Nothing was refused">
              A refused request is undone, and can be resubmitted from here.
            </Empty>
          }
        />
      </Panel>
    </Page>
  );
}
