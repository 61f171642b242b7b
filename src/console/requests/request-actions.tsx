import { Text } from '@mantine/core';
import { useAction } from '../api/use-action.js';
import {
  CancelRequestDocument,
  RefileRequestDocument,
  type RequestRowFragment,
  ResubmitRequestDocument,
} from '../generated/operations.js';
import { DialogButton, DialogForm } from '../ui/dialogs.js';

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
type Kind = keyof typeof ACTIONS;

function Confirmation({ request, kind }: { request: RequestRowFragment; kind: Kind }) {
  const { verb, done, effect, mutation } = ACTIONS[kind];
  const action = useAction(mutation);
  return (
    <DialogForm
      action={action}
      onSubmit={() => action.run({ id: request.id })}
      confirm={`${verb} request`}
      dismiss="Go back"
      isDestructive={kind === 'CANCEL'}
      done={`Request ${request.id} was ${done}.`}
    >
      <Text size="sm" fw={500}>
        {request.item.title} ({request.item.barcode})
      </Text>
      <Text size="sm">{effect}</Text>
    </DialogForm>
  );
}

interface RequestActionsProps {
  request: RequestRowFragment;
  only?: Kind[];
  size?: string;
}

/** A button for each thing that the gateway says can be done to the request now. */
export function RequestActions(props: RequestActionsProps) {
  const { request, only = ['RESUBMIT', 'REFILE', 'CANCEL'], size } = props;
  return only
    .filter((kind) => request.actions.includes(kind))
    .map((kind) => {
      const { verb } = ACTIONS[kind];
      const name = `${verb} request ${request.id}`;
      return (
        <DialogButton key={kind} label={verb} aria-label={name} title={`${name}?`} size={size}>
          <Confirmation request={request} kind={kind} />
        </DialogButton>
      );
    });
}
