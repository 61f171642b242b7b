import { Button } from '@mantine/core';
import { Fragment } from 'react';
import { Link } from 'react-router';
import { LiveRequest } from '../../requests/live-request.js';
import { RequestLink } from '../../requests/request-parts.js';
import { Page } from '../../ui/page.js';
import { type Draft, samePatron } from './draft.js';

interface ConfirmationProps {
  ids: string[];
  draft: Draft;
  onAnother: (start: Partial<Draft>) => void;
}

export function Confirmation({ ids, draft, onAnother }: ConfirmationProps) {
  const patronsRequests = `/requests?${new URLSearchParams({ patron: draft.patronBarcode.trim() })}`;
  const actions = (
    <>
      <Button onClick={() => onAnother(samePatron(draft))}>Another for this patron</Button>
      <Button variant="default" onClick={() => onAnother({})}>
        New request
      </Button>
      <Button variant="default" component={Link} to={patronsRequests}>
        This patron’s requests
      </Button>
    </>
  );
  return (
    <Page
      title={ids.length === 1 ? `Request ${ids[0]} accepted` : `${ids.length} requests accepted`}
      lead="The partners’ answers appear below as they arrive."
      actions={actions}
    >
      {ids.map((id) => (
        <Fragment key={id}>
          {ids.length > 1 && <RequestLink id={id} />}
          <LiveRequest id={id} />
        </Fragment>
      ))}
    </Page>
  );
}
