import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { AnyVariables, TypedDocumentNode } from 'urql';
import { useAction } from '../api/use-action.js';
import type { RefusalFragment } from '../generated/operations.js';
import { DialogForm, VerbButton } from './dialogs.js';

interface ConfirmButtonProps<Variables> {
  verb: string;
  subject: string;
  mutation: TypedDocumentNode<{ payload: { refusals: RefusalFragment[] } }, Variables>;
  variables: Variables;
  done: string;
  isDestructive?: boolean;
  size?: string;
  /** What will happen. */
  children: ReactNode;
}

function Confirmation<Variables extends AnyVariables>(props: ConfirmButtonProps<Variables>) {
  const { verb, mutation, variables, done, isDestructive, children } = props;
  const action = useAction(mutation);
  return (
    <DialogForm
      action={action}
      onSubmit={() => action.run(variables)}
      confirm={`Yes, ${verb.toLowerCase()}`}
      dismiss="Go back"
      isDestructive={isDestructive}
      done={done}
    >
      <Text size="sm">{children}</Text>
    </DialogForm>
  );
}

/** A button that asks, and then runs a mutation. */
export function ConfirmButton<Variables extends AnyVariables>(
  props: ConfirmButtonProps<Variables>,
) {
  const { verb, subject, size = 'xs' } = props;
  return (
    <VerbButton verb={verb} subject={subject} title={`${verb} ${subject}?`} size={size}>
      <Confirmation {...props} />
    </VerbButton>
  );
}
