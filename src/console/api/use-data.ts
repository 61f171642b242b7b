import { useCallback, useEffect, useState } from 'react';
import { type AnyVariables, type CombinedError, useQuery, type UseQueryArgs } from 'urql';
import { outdated } from './client.js';

/** A burst of updates, as from a bulk request, costs one query. */
const GATHER_MS = 250;

export interface Loading<Data> {
  /** While new variables load, this is still the answer to the old ones. */
  data: Data | undefined;
  error: CombinedError | undefined;
  /** Whether `data` answers the present variables. */
  isCurrent: boolean;
  refresh: () => void;
}

/** A query that is asked again after every mutation, on `refresh`, and `everyMs` if given. */
export function useData<Data, Variables extends AnyVariables>(
  args: UseQueryArgs<Variables, Data>,
  { everyMs }: { everyMs?: number } = {},
): Loading<Data> {
  const [{ data, error, fetching, operation }, askAgain] = useQuery(args);
  const [isDue, setDue] = useState(false);
  const refresh = useCallback(() => setDue(true), []);

  useEffect(() => outdated.listen(refresh), [refresh]);

  useEffect(() => {
    if (!everyMs) return;
    const timer = setInterval(refresh, everyMs);
    return () => clearInterval(timer);
  }, [everyMs, refresh]);

  // Asking aborts the query in flight, so under steady updates none would finish if we did not wait.
  useEffect(() => {
    if (!isDue || fetching || args.pause) return;
    const timer = setTimeout(() => {
      setDue(false);
      askAgain();
    }, GATHER_MS);
    return () => clearTimeout(timer);
  }, [isDue, fetching, args.pause, askAgain]);

  const isCurrent = JSON.stringify(operation?.variables) === JSON.stringify(args.variables ?? {});
  return { data, error, isCurrent, refresh };
}
