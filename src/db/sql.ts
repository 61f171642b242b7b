import type { Condition } from './paging.js';
import type { Session } from './session.js';

export const NOTHING: Condition = ['1 = 0'];

export function anyOf(column: string, values: readonly unknown[]): Condition {
  return values.length > 0 ? [`${column} IN (?)`, values] : NOTHING;
}

/** A join made in the order written. Left alone, a planner may start from 16 million items. */
export function thenJoin({ dialect }: Session): string {
  return dialect === 'mysql' ? 'STRAIGHT_JOIN' : 'CROSS JOIN';
}

/** Unlike EXISTS, this is never rewritten as a join. */
export function exists([rows, ...params]: Condition): Condition {
  return [`(SELECT 1 FROM ${rows} LIMIT 1) IS NOT NULL`, ...params];
}

/** Follows a table's name and alias. */
export function usingIndex({ dialect }: Session, name: string): string {
  return dialect === 'mysql' ? `FORCE INDEX (${name})` : `INDEXED BY ${name}`;
}
