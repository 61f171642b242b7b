import { useState } from 'react';

export interface Paging {
  after: string | null;
  /** From 1. */
  number: number;
  next: (cursor: string) => void;
  previous: () => void;
}

/** The API pages forward only, so we remember the way back. A new `filter` starts at page one. */
export function usePaging(filter: unknown = null): Paging {
  const key = JSON.stringify(filter);
  const [trail, setTrail] = useState<{ key: string; cursors: string[] }>({ key, cursors: [] });
  if (trail.key !== key) setTrail({ key, cursors: [] });
  const { cursors } = trail;
  return {
    after: cursors.at(-1) ?? null,
    number: cursors.length + 1,
    next: (cursor) => setTrail({ key, cursors: [...cursors, cursor] }),
    previous: () => setTrail({ key, cursors: cursors.slice(0, -1) }),
  };
}
