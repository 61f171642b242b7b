import { Button, Center, Paper, Stack, Text, Title } from '@mantine/core';
import { useEffect, useState } from 'react';
import { useSearchParams } from 'react-router';
import {
  signInAddress,
  signInAsSample,
  type SignInOptions,
  signInOptions,
} from '../../api/session.js';
import { Brand } from '../../shell/brand.js';
import { Failure, Placeholder, Problems } from '../../ui/states.js';
import { explainFailure } from './failures.js';
import { SampleUsers } from './sample-users.js';

function Choices({ institutions, sampleUsers }: SignInOptions) {
  const [params, setParams] = useSearchParams();
  const returnTo = params.get('returnTo');
  const error = params.get('error');
  const signIn = (login: string) =>
    void signInAsSample(login, returnTo).catch(() =>
      setParams({ ...Object.fromEntries(params), error: 'FAILED' }),
    );

  return (
    <>
      <Problems of={error ? [{ message: explainFailure(error) }] : []} />
      {institutions.map(({ code, name }) => (
        <Button key={code} component="a" href={signInAddress(code, returnTo)} size="md">
          Continue with {name}
        </Button>
      ))}
      {sampleUsers.length > 0 && <SampleUsers users={sampleUsers} onChoose={signIn} />}
      {institutions.length + sampleUsers.length === 0 && (
        <Text size="sm" c="dimmed">
          No institution has set up sign-in yet. Ask whoever runs this gateway.
        </Text>
      )}
    </>
  );
}

export function SignInPage() {
  const [options, setOptions] = useState<SignInOptions | 'loading' | 'failed'>('loading');
  useEffect(() => {
    if (options === 'loading') signInOptions().then(setOptions, () => setOptions('failed'));
  }, [options]);

  return (
    <Center component="main" mih="100dvh" p="md">
      <title>Sign in · Shelfbus</title>
      <Paper p="xl" w={480} shadow="xs">
        <Stack>
          <Brand />
          <Title mt="xs">Sign in</Title>
          {options === 'loading' && <Placeholder />}
          {options === 'failed' && (
            <Failure message="The gateway cannot be reached." retry={() => setOptions('loading')} />
          )}
          {typeof options === 'object' && <Choices {...options} />}
        </Stack>
      </Paper>
    </Center>
  );
}
