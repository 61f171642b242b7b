import { useMemo } from 'react';

/** The same until `input` changes, so that sending again after a lost reply does nothing twice. */
export function useIdempotencyKey(input: unknown): string {
  // Not `crypto.randomUUID`, which pages served over plain HTTP lack.
  return useMemo(() => crypto.getRandomValues(new Uint32Array(4)).join('-'), [input]);
}
