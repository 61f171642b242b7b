import { Alert, Button, Skeleton, Stack, Text, ThemeIcon } from '@mantine/core';
import { CircleAlert, CloudOff, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { explain } from '../api/client.js';
import type { Problem } from '../api/use-action.js';
import type { Loading } from '../api/use-data.js';

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}

export function Empty({ icon: Icon, title, action, children }: EmptyProps) {
  return (
    <Stack align="center" gap={6} py={40} px="md" ta="center">
      <ThemeIcon size={44} radius="xl" variant="light" color="gray" mb={6}>
        <Icon size={22} strokeWidth={1.75} />
      </ThemeIcon>
      <Text fw={600}>{title}</Text>
      <Text c="dimmed" size="sm" maw={440} mb={action ? 'xs' : 0} style={{ textWrap: 'balance' }}>
        {children}
      </Text>
      {action}
    </Stack>
  );
}

export function Placeholder() {
  return (
    <Stack role="status" aria-label="Loading" p="lg">
      {['40%', '100%', '100%', '70%'].map((width, line) => (
        <Skeleton key={line} height={16} width={width} />
      ))}
    </Stack>
  );
}

export function Failure({ message, retry }: { message: string; retry: () => void }) {
  const button = (
    <Button variant="default" onClick={retry}>
      Try again
    </Button>
  );
  return (
    <div role="alert">
      <Empty icon={CloudOff} title="This could not be loaded" action={button}>
        {message}
      </Empty>
    </div>
  );
}

interface LoadedProps<Data> {
  from: Loading<Data>;
  children: (data: Data) => ReactNode;
}

/** Shows a query's data, or else that it is loading or has failed. */
export function Loaded<Data>({ from, children }: LoadedProps<Data>) {
  if (from.error) return <Failure message={explain(from.error)} retry={from.refresh} />;
  if (!from.data) return <Placeholder />;
  return children(from.data);
}

export function Problems({ of }: { of: readonly Problem[] }) {
  if (of.length === 0) return null;
  return (
    <Alert color="red" icon={<CircleAlert size={18} />}>
      {of.map(({ message }, index) => (
        <div key={index}>{message}</div>
      ))}
    </Alert>
  );
}
