import type { Effect } from '../../db/entities/requests.js';
import { TaskKind, type TaskOf } from '../../workflow/outbox.js';

export interface StepTraits {
  system: 'ILS' | 'LAS';
  label: string;
  /** `fail` undoes the request. `askStaff` is for when that is too late, or is what is under way. */
  ifRefused: 'fail' | 'askStaff';
  /** What it leaves standing at the ILS. */
  leaves?: Effect['kind'];
  /** What it takes away there. It is skipped when none of these stands. */
  clears?: readonly Effect['kind'][];
}

const TRAITS = {
  checkShelf: { system: 'LAS', label: 'Check the shelf', ifRefused: 'fail' },
  awaitShelf: { system: 'LAS', label: 'Wait for the refile', ifRefused: 'fail' },
  order: { system: 'LAS', label: 'Order the item', ifRefused: 'fail' },
  checkPatron: { system: 'ILS', label: 'Check the patron', ifRefused: 'fail' },
  checkLoan: { system: 'ILS', label: 'Check the loan', ifRefused: 'fail' },
  createBib: { system: 'ILS', label: 'Create a temporary record', ifRefused: 'fail' },
  placeHold: { system: 'ILS', label: 'Place the hold', ifRefused: 'fail', leaves: 'hold' },
  recall: { system: 'ILS', label: 'Recall the item', ifRefused: 'fail', leaves: 'hold' },
  checkOut: { system: 'ILS', label: 'Check the item out', ifRefused: 'askStaff', leaves: 'loan' },
  cancelHold: { system: 'ILS', label: 'Cancel the hold', ifRefused: 'askStaff', clears: ['hold'] },
  checkIn: {
    system: 'ILS',
    label: 'Check the item in',
    ifRefused: 'askStaff',
    clears: ['hold', 'loan'],
  },
} as const satisfies Record<string, StepTraits>;

export type StepName = keyof typeof TRAITS;

/** Everything that a request can ask of a partner. */
export const STEPS: Record<StepName, StepTraits> = TRAITS;

export interface Step {
  name: StepName;
  /** The code of the institution or the storage location to call. */
  at: string;
  /** SCSB may have made this call before it was switched off. */
  inDoubt?: boolean;
}

/** As timelines and logs name it. */
export const nameOf = ({ name, at }: Step): string => `"${STEPS[name].label}" at ${at}`;

export interface Plan {
  step: Step;
  /** Each is queued when the one before it is done. */
  rest: Step[];
  /** The request fails once these steps have undone it. */
  thenFail?: boolean;
}

/** One step of a request, which is its subject. */
export const STEP = new TaskKind<Plan>('request.step');
export type StepTask = TaskOf<Plan>;

/** The code of a verdict by which staff gave a step up. */
export const ABANDONED = 'abandoned';
