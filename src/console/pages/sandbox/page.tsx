import { SimpleGrid, Switch, Text } from '@mantine/core';
import { useAction } from '../../api/use-action.js';
import { useData } from '../../api/use-data.js';
import {
  SandboxDocument,
  type SandboxPartnerFragment,
  SwitchPartnerDocument,
} from '../../generated/operations.js';
import { useLive } from '../../requests/use-live.js';
import { useViewer } from '../../shell/viewer.js';
import { inWords } from '../../ui/format.js';
import { useAnnouncedProblems } from '../../ui/notices.js';
import { Page, Panel } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { Warehouse } from './warehouse.js';

function PartnerSwitch({ code, name, kind, on }: SandboxPartnerFragment) {
  const { may } = useViewer();
  const action = useAnnouncedProblems(useAction(SwitchPartnerDocument));
  return (
    <Switch
      label={name}
      description={`${inWords(kind)} · ${on ? 'answering' : 'switched off'}`}
      checked={on}
      disabled={!may('MONITOR')}
      onChange={() => void action.run({ code, on: !on })}
    />
  );
}

export default function SandboxPage() {
  const state = useLive(useData({ query: SandboxDocument }));
  return (
    <Page title="Sandbox" lead="The demo’s partners are simulated. Here you work their side.">
      <Loaded from={state}>
        {({ sandbox }) => (
          <>
            <Panel title="Play the warehouse" flush>
              <Warehouse itemsOut={sandbox?.itemsOut ?? []} />
            </Panel>
            <Panel title="Cause an outage">
              <Text size="sm" c="dimmed">
                Switch a partner off and place a request: it is accepted, and waits. Switch the
                partner on again, and the request goes on by itself.
              </Text>
              <SimpleGrid cols={{ base: 1, xs: 2, lg: 3 }}>
                {sandbox?.partners.map((partner) => (
                  <PartnerSwitch key={partner.code} {...partner} />
                ))}
              </SimpleGrid>
            </Panel>
          </>
        )}
      </Loaded>
    </Page>
  );
}
