import { Group } from '@mantine/core';
import { useData } from '../../api/use-data.js';
import {
  DeleteRoleDocument,
  type RoleFragment,
  RolesDocument,
} from '../../generated/operations.js';
import { useViewer } from '../../shell/viewer.js';
import { ConfirmButton } from '../../ui/confirm-button.js';
import { type Column, DataTable, TwoLines } from '../../ui/data-table.js';
import { DialogButton, VerbButton } from '../../ui/dialogs.js';
import { inWords } from '../../ui/format.js';
import { Page, Panel } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { Tag } from '../../ui/tag.js';
import { RoleForm } from './role-form.js';

const COLUMNS: Column<RoleFragment>[] = [
  {
    header: 'Role',
    cell: ({ name, description }) => <TwoLines below={description}>{name}</TwoLines>,
  },
  {
    header: 'Permissions',
    cell: ({ permissions }) => (
      <Group gap={4} maw={560}>
        {permissions.map((permission) => (
          <Tag key={permission}>{inWords(permission)}</Tag>
        ))}
      </Group>
    ),
  },
];

const ACTIONS: Column<RoleFragment> = {
  header: 'Actions',
  isActions: true,
  cell: (role) =>
    role.grantable && (
      <>
        <ConfirmButton
          verb="Delete"
          subject={role.name}
          mutation={DeleteRoleDocument}
          variables={{ id: role.id }}
          isDestructive
          done={`${role.name} was deleted.`}
        >
          A role can be deleted only when no user or key holds it.
        </ConfirmButton>
        <VerbButton verb="Edit" subject={role.name} width="lg">
          <RoleForm role={role} />
        </VerbButton>
      </>
    ),
};

export default function RolesPage() {
  const { warehouseStaff } = useViewer().institution;
  const known = useData({ query: RolesDocument });
  const add = warehouseStaff && (
    <DialogButton label="Add a role" title="Add a role" variant="filled" width="lg">
      <RoleForm />
    </DialogButton>
  );
  return (
    <Page
      title="Roles"
      lead="The whole consortium shares them, so the warehouse’s administrators define them."
      actions={add}
    >
      <Panel flush>
        <Loaded from={known}>
          {({ roles }) => (
            <DataTable
              label="Roles"
              columns={warehouseStaff ? [...COLUMNS, ACTIONS] : COLUMNS}
              rows={roles}
              keyOf={({ id }) => id}
            />
          )}
        </Loaded>
      </Panel>
    </Page>
  );
}
