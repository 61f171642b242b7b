import { Button, Group, Stack, Text } from '@mantine/core';
import type { SampleUser } from '../../api/session.js';

interface SampleUsersProps {
  users: SampleUser[];
  onChoose: (login: string) => void;
}

export function SampleUsers({ users, onChoose }: SampleUsersProps) {
  const institutions = new Set(users.map(({ institution }) => institution.name));
  return (
    <>
      <Text size="sm" c="dimmed">
        This is a demo. Choose a sample user.
      </Text>
      {[...institutions].map((name) => (
        <Stack key={name} gap={6} role="group" aria-label={name}>
          <Text size="sm" fw={600}>
            {name}
          </Text>
          <Group gap="xs" grow>
            {users
              .filter(({ institution }) => institution.name === name)
              .map(({ login, roles }) => (
                <Button
                  key={login}
                  variant="default"
                  h={48}
                  px="xs"
                  onClick={() => onChoose(login)}
                >
                  <Text span size="sm" fw={500} lh={1.3}>
                    {login}{' '}
                    <Text span display="block" size="xs" c="dimmed">
                      {roles.length === 1 ? `${roles.join()} role` : `${roles.length} roles`}
                    </Text>
                  </Text>
                </Button>
              ))}
          </Group>
        </Stack>
      ))}
    </>
  );
}
