import { Group, SimpleGrid } from '@mantine/core';
import { SearchX } from 'lucide-react';
import { useData } from '../api/use-data.js';
import { RequestDocument, type RequestDetailsFragment } from '../generated/operations.js';
import { Panel } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { FlaggedSteps } from './flagged-steps.js';
import { RequestActions } from './request-actions.js';
import { RequestFacts } from './request-parts.js';
import { RequestTimeline } from './timeline.js';
import { useLive } from './use-live.js';

function Details({ request }: { request: RequestDetailsFragment }) {
  const actions = (
    <Group gap="xs">
      <RequestActions request={request} />
    </Group>
  );
  return (
    <>
      <FlaggedSteps {...request} />
      <SimpleGrid cols={{ base: 1, sm: 2 }} spacing="lg" style={{ alignItems: 'start' }}>
        <Panel title="Details" actions={actions}>
          <RequestFacts request={request} />
        </Panel>
        <Panel title="Timeline">
          <RequestTimeline events={request.timeline} />
        </Panel>
      </SimpleGrid>
    </>
  );
}

/** All about one request, kept up to date. */
export function LiveRequest({ id }: { id: string }) {
  const found = useLive(useData({ query: RequestDocument, variables: { id } }), id);
  return (
    <Loaded from={found}>
      {({ request }) =>
        request ? (
          <Details request={request} />
        ) : (
          <Panel>
            <Empty icon={SearchX} title="No such request">
              You can see the requests of your own patrons, and those for your own items.
            </Empty>
          </Panel>
        )
      }
    </Loaded>
  );
}
