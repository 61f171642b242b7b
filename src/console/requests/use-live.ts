import { useEffect } from 'react';
import { follow } from '../api/socket.js';
import type { Loading } from '../api/use-data.js';
import { RequestUpdatedDocument } from '../generated/operations.js';

/** Refreshes a query whenever something happens to this request or, without an id, to any. */
export function useLive<Data>(loading: Loading<Data>, id?: string): Loading<Data> {
  const { refresh } = loading;
  useEffect(
    () => follow(RequestUpdatedDocument, { ids: id ? [id] : null }, refresh),
    [id, refresh],
  );
  return loading;
}
