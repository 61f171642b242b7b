import { Anchor, Group, Paper, Stack, Text, Title } from '@mantine/core';
import { ArrowLeft } from 'lucide-react';
import { type ReactNode, useEffect, useId, useRef } from 'react';
import { Link } from 'react-router';

interface PageProps {
  title: string;
  lead?: ReactNode;
  actions?: ReactNode;
  parent?: { label: string; to: string };
  children: ReactNode;
}

export function Page({ title, lead, actions, parent, children }: PageProps) {
  const heading = useRef<HTMLHeadingElement>(null);
  // No page loads, so this is how a screen reader learns where it is. A field for a scanner wins.
  useEffect(() => {
    if (!document.activeElement?.closest('main')) heading.current?.focus({ preventScroll: true });
  }, []);

  return (
    <Stack gap="lg">
      <title>{`${title} · Shelfbus`}</title>
      <Group justify="space-between" align="flex-end">
        <Stack gap={4} flex="1 1 20rem">
          {parent && (
            <Anchor component={Link} to={parent.to} w="fit-content">
              <Group gap={4} component="span">
                <ArrowLeft size={14} /> {parent.label}
              </Group>
            </Anchor>
          )}
          <Title ref={heading} tabIndex={-1}>
            {title}
          </Title>
          {lead && (
            <Text c="dimmed" size="sm">
              {lead}
            </Text>
          )}
        </Stack>
        {actions && <Group gap="xs">{actions}</Group>}
      </Group>
      {children}
    </Stack>
  );
}

interface PanelProps {
  title?: string;
  actions?: ReactNode;
  /** For a table, which runs from edge to edge. */
  flush?: boolean;
  children: ReactNode;
}

export function Panel({ title, actions, flush, children }: PanelProps) {
  const id = useId();
  return (
    <Paper component="section" aria-labelledby={title && id} style={{ overflow: 'hidden' }}>
      {title && (
        <Group justify="space-between" px="lg" pt="md" pb={flush ? 'sm' : 0}>
          <Title order={2} id={id}>
            {title}
          </Title>
          {actions}
        </Group>
      )}
      {flush ? children : <Stack p="lg">{children}</Stack>}
    </Paper>
  );
}
