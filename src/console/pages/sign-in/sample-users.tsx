import { NavLink, Paper, Text } from '@mantine/core';
import { ChevronRight } from 'lucide-react';
import type { SampleUser } from '../../api/session.js';

interface SampleUsersProps {
  users: SampleUser[];
  onChoose: (login: string) => void;
}

export function SampleUsers({ users, onChoose }: SampleUsersProps) {
  return (
    <>
      <Text size="sm" c="dimmed">
        This is a demo, with simulated partners. Choose a sample user.
      </Text>
      <Paper p={4}>
        {users.map(({ login, institution, roles }) => (
          <NavLink
            key={login}
            component="button"
            label={<b>{login}</b>}
            description={`${institution.name} · ${roles.length > 2 ? `${roles.length} roles` : roles.join(', ')}`}
            rightSection={<ChevronRight size={16} />}
            onClick={() => onChoose(login)}
            bdrs="sm"
          />
        ))}
      </Paper>
    </>
  );
}
