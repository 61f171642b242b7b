import { Center, Loader } from '@mantine/core';
import { useEffect, useRef } from 'react';
import { useNavigate } from 'react-router';
import { explain, isSignedOut, sessionLost } from '../api/client.js';
import { useData } from '../api/use-data.js';
import { ViewerDocument, type ViewerQuery } from '../generated/operations.js';
import { Failure } from '../ui/states.js';
import { Layout } from './layout.js';
import { ViewerContext } from './viewer.js';

/** Lets a signed-in user through, and sends anyone else to sign in and come back. */
export function SignedIn() {
  const navigate = useNavigate();
  const { data, error, refresh } = useData({ query: ViewerDocument });
  // A failed refresh must not take a half-filled form off the screen.
  const known = useRef<ViewerQuery>(null);
  known.current = data ?? known.current;

  useEffect(
    () =>
      sessionLost.listen(() => {
        const params = new URLSearchParams({ returnTo: location.pathname + location.search });
        if (known.current) params.set('error', 'SESSION_ENDED');
        if (!location.pathname.endsWith('/sign-in'))
          void navigate(`/sign-in?${params}`, { replace: true });
      }),
    [navigate],
  );

  if (known.current) {
    return (
      <ViewerContext value={known.current}>
        <Layout />
      </ViewerContext>
    );
  }
  return (
    <Center component="main" h="100dvh">
      {error && !isSignedOut(error) ? (
        <Failure message={explain(error)} retry={refresh} />
      ) : (
        <Loader role="status" aria-label="Loading" />
      )}
    </Center>
  );
}
