import { Stack } from '@mantine/core';
import type { UseFormReturnType } from '@mantine/form';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { Problem } from '../api/use-action.js';
import { Problems } from './states.js';

export interface ActionFormProps<Values> {
  /** Its fields are named as in the API, so that each refusal finds its own. */
  form?: UseFormReturnType<Values>;
  action: { problems: Problem[]; isRunning: boolean };
  onSubmit: () => Promise<unknown>;
  buttons: ReactNode;
  children: ReactNode;
}

/** The API's messages open with its own name for the field, which the label has already given. */
function besideField({ field, message }: Problem): string {
  return field && message.startsWith(`${field} `) ? message.replace(field, 'This field') : message;
}

function errorsByField(problems: Problem[]): Record<string, string> {
  const errors: Record<string, string> = {};
  for (const problem of problems) {
    const field = String(problem.field);
    const [known = '', message] = [errors[field], besideField(problem)];
    if (!known.includes(message)) errors[field] = `${known} ${message}`.trim();
  }
  return errors;
}

/** A form that leaves the rules to the gateway, and puts each refusal beside its field. */
export function ActionForm<Values extends object>(props: ActionFormProps<Values>) {
  const { form, action, onSubmit, buttons, children } = props;
  const element = useRef<HTMLFormElement>(null);
  const [marked, setMarked] = useState(action.problems);
  const hasField = ({ field }: Problem) => Boolean(field && form && field in form.values);

  useEffect(() => {
    form?.setErrors(errorsByField(action.problems.filter(hasField)));
    setMarked(action.problems);
  }, [action.problems]);

  // Only the render after `setErrors` shows which fields are invalid.
  useEffect(() => {
    element.current?.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
  }, [marked]);

  return (
    <form
      ref={element}
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        if (!action.isRunning) void onSubmit();
      }}
    >
      <Stack>
        {children}
        <Problems of={action.problems.filter((problem) => !hasField(problem))} />
        {buttons}
      </Stack>
    </form>
  );
}
