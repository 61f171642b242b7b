import { Checkbox, type CheckboxGroupProps, Group, SimpleGrid } from '@mantine/core';
import { useData } from '../api/use-data.js';
import { RolesDocument } from '../generated/operations.js';
import { useViewer } from '../shell/viewer.js';
import { CodeSelect, type CodeSelectProps } from '../ui/fields.js';
import { Loaded } from '../ui/states.js';
import { Tag } from '../ui/tag.js';

const SHOWN_ROLES = 3;

export function RoleTags({ roles }: { roles: { name: string }[] }) {
  const rest = roles.slice(SHOWN_ROLES).map(({ name }) => name);
  return (
    <Group gap={4}>
      {roles.slice(0, SHOWN_ROLES).map(({ name }) => (
        <Tag key={name}>{name}</Tag>
      ))}
      {rest.length > 0 && (
        <span title={rest.join(', ')}>
          <Tag>{rest.length} more</Tag>
        </span>
      )}
    </Group>
  );
}

export function RolesField(props: Omit<CheckboxGroupProps, 'children'>) {
  const known = useData({ query: RolesDocument });
  return (
    <Checkbox.Group
      label="Roles"
      description="You can give only what you hold yourself."
      required
      {...props}
    >
      <Loaded from={known}>
        {({ roles }) => (
          <SimpleGrid cols={{ base: 1, xs: 2 }} verticalSpacing="xs" my="xs">
            {roles.map(({ name, description, grantable }) => (
              <Checkbox
                key={name}
                value={name}
                label={name}
                description={description}
                disabled={!grantable}
              />
            ))}
          </SimpleGrid>
        )}
      </Loaded>
    </Checkbox.Group>
  );
}

/** Unlike requests, accounts can belong to the warehouse too. */
export function InstitutionField(props: Partial<CodeSelectProps>) {
  const { institutions, actsFor } = useViewer();
  return (
    <CodeSelect label="Institution" required options={institutions.filter(actsFor)} {...props} />
  );
}
