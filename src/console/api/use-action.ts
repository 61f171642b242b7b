import { useState } from 'react';
import { type AnyVariables, type TypedDocumentNode, useMutation } from 'urql';
import type { RefusalFragment } from '../generated/operations.js';
import { explain } from './client.js';

/** A refusal, or a fault put in the same shape. */
export type Problem = Pick<RefusalFragment, 'message'> & Partial<RefusalFragment>;

export interface Action<Payload, Variables> {
  /** Resolves to the payload, or to null when there are `problems`. */
  run: (variables: Variables) => Promise<Payload | null>;
  isRunning: boolean;
  problems: Problem[];
  /** The latest answer, with or without refusals. */
  payload: Payload | undefined;
}

/** A mutation whose field is aliased `payload`. */
export function useAction<
  Payload extends { refusals: RefusalFragment[] },
  Variables extends AnyVariables,
>(mutation: TypedDocumentNode<{ payload: Payload }, Variables>): Action<Payload, Variables> {
  const [latest, execute] = useMutation(mutation);
  const [problems, setProblems] = useState<Problem[]>([]);

  async function run(variables: Variables): Promise<Payload | null> {
    const { data, error } = await execute(variables);
    const found = error ? [{ message: explain(error) }] : (data?.payload.refusals ?? []);
    setProblems(found);
    return data && found.length === 0 ? data.payload : null;
  }

  return { run, isRunning: latest.fetching, problems, payload: latest.data?.payload };
}
