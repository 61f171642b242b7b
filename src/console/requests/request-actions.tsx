import {
  CancelRequestDocument,
  RefileRequestDocument,
  type RequestRowFragment,
  ResubmitRequestDocument,
} from '../generated/operations.js';
import { ConfirmButton } from '../ui/confirm-button.js';

const ACTIONS = {
  CANCEL: {
    verb: 'Cancel',
    done: 'canceled',
    effect: 'Its hold and loan are undone, and the warehouse is told.',
    mutation: CancelRequestDocument,
  },
  REFILE: {
    verb: 'Refile',
    done: 'refiled',
    effect: 'This records that the item is back on its shelf, and closes the request.',
    mutation: RefileRequestDocument,
  },
  RESUBMIT: {
    verb: 'Resubmit',
    done: 'resubmitted',
    effect: 'It runs again from the start, under the same number.',
    mutation: ResubmitRequestDocument,
  },
};

interface RequestActionsProps {
  request: RequestRowFragment;
  only?: (keyof typeof ACTIONS)[];
}

/** A button for each thing that the gateway says can be done to the request now. */
export function RequestActions({
  request,
  only = ['RESUBMIT', 'REFILE', 'CANCEL'],
}: RequestActionsProps) {
  const { id, item, actions } = request;
  return only
    .filter((kind) => actions.includes(kind))
    .map((kind) => {
      const { verb, done, effect, mutation } = ACTIONS[kind];
      return (
        <ConfirmButton
          key={kind}
          verb={verb}
          subject={`request ${id}`}
          mutation={mutation}
          variables={{ id }}
          isDestructive={kind === 'CANCEL'}
          done={`Request ${id} was ${done}.`}
        >
          <b>{item.title}</b> ({item.barcode})
          <br />
          {effect}
        </ConfirmButton>
      );
    });
}
