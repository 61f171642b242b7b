import { TextInput } from '@mantine/core';
import { UserSearch } from 'lucide-react';
import { InstitutionField, RoleTags } from '../../accounts/account-fields.js';
import { useData } from '../../api/use-data.js';
import { usePaging } from '../../api/use-paging.js';
import {
  DeactivateUserDocument,
  ReactivateUserDocument,
  type UserFragment,
  UsersDocument,
} from '../../generated/operations.js';
import { ConfirmButton } from '../../ui/confirm-button.js';
import { type Column, PagedTable, TwoLines } from '../../ui/data-table.js';
import { DialogButton, VerbButton } from '../../ui/dialogs.js';
import { CodeSelect, optionsOf } from '../../ui/fields.js';
import { FilterForm, useUrlFilters } from '../../ui/filter-form.js';
import { Page, Panel } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Tag } from '../../ui/tag.js';
import { UserForm } from './user-form.js';

const NO_FILTERS = { search: '', institution: '', state: '' };
const STATES = optionsOf({ active: 'Active', deactivated: 'Deactivated' });

function UserActions({ user }: { user: UserFragment }) {
  const { id, login, active, isViewer } = user;
  return (
    <>
      {!isViewer && (
        <ConfirmButton
          verb={active ? 'Deactivate' : 'Reactivate'}
          subject={login}
          mutation={active ? DeactivateUserDocument : ReactivateUserDocument}
          variables={{ id }}
          isDestructive={active}
          done={`${login} was ${active ? 'deactivated' : 'reactivated'}.`}
        >
          {active
            ? 'They are signed out everywhere, at once.'
            : 'They can sign in again, with the roles that they had.'}
        </ConfirmButton>
      )}
      <VerbButton verb="Edit" subject={login} width="lg">
        <UserForm user={user} />
      </VerbButton>
    </>
  );
}

const COLUMNS: Column<UserFragment>[] = [
  {
    header: 'User',
    cell: ({ login, description }) => <TwoLines below={description}>{login}</TwoLines>,
  },
  { header: 'Email', isMinor: true, cell: ({ emailAddress }) => emailAddress },
  { header: 'Institution', cell: ({ institution }) => institution.code },
  { header: 'Roles', cell: (user) => <RoleTags {...user} /> },
  {
    header: 'Status',
    cell: ({ active }) => (active ? <Tag tone="good">Active</Tag> : <Tag>Deactivated</Tag>),
  },
  {
    header: 'Actions',
    isActions: true,
    cell: (user) => user.editable && <UserActions user={user} />,
  },
];

export default function UsersPage() {
  const filters = useUrlFilters(NO_FILTERS);
  const { search, institution, state } = filters;
  const paging = usePaging(filters);
  const found = useData({
    query: UsersDocument,
    variables: {
      search,
      institution,
      active: state ? state === 'active' : null,
      after: paging.after,
    },
  });
  const add = (
    <DialogButton label="Add a user" title="Add a user" variant="filled" width="lg">
      <UserForm />
    </DialogButton>
  );
  return (
    <Page title="Users" lead="Who may sign in, and what they may do." actions={add}>
      <FilterForm defaults={NO_FILTERS}>
        {({ getInputProps: field }) => (
          <>
            <TextInput label="Login, name or email" {...field('search')} />
            <InstitutionField blank="All" required={false} {...field('institution')} />
            <CodeSelect label="Status" blank="All" options={STATES} {...field('state')} />
          </>
        )}
      </FilterForm>
      <Panel flush>
        <Loaded from={found}>
          {({ users }) => (
            <PagedTable
              label="Users"
              columns={COLUMNS}
              page={users}
              paging={paging}
              empty={<Empty icon={UserSearch} title="No users found" />}
            />
          )}
        </Loaded>
      </Panel>
    </Page>
  );
}
