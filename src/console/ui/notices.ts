import { notifications } from '@mantine/notifications';
import { useEffect } from 'react';
import type { Problem } from '../api/use-action.js';

export function announce(message: string): void {
  notifications.show({ message, color: 'teal', role: 'status' });
}

export function complain(message: string): void {
  notifications.show({ message, color: 'red' });
}

/** For an action that has no form in which to show its problems. */
export function useAnnouncedProblems<Action extends { problems: Problem[] }>(
  action: Action,
): Action {
  const { problems } = action;
  useEffect(() => problems.forEach(({ message }) => complain(message)), [problems]);
  return action;
}
