import { KeyRound } from 'lucide-react';
import { useState } from 'react';
import { RoleTags } from '../../accounts/account-fields.js';
import { useData } from '../../api/use-data.js';
import { usePaging } from '../../api/use-paging.js';
import {
  type ApiKeyFragment,
  ApiKeysDocument,
  RevokeApiKeyDocument,
} from '../../generated/operations.js';
import { ConfirmButton } from '../../ui/confirm-button.js';
import { type Column, PagedTable, TwoLines } from '../../ui/data-table.js';
import { DialogButton } from '../../ui/dialogs.js';
import { Time } from '../../ui/format.js';
import { Page, Panel } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Tag } from '../../ui/tag.js';
import { type IssuedKey, IssueKeyForm, Secret } from './issue-key.js';

const COLUMNS: Column<ApiKeyFragment>[] = [
  { header: 'Name', cell: ({ name }) => name },
  { header: 'Institution', cell: ({ institution }) => institution.code },
  { header: 'Roles', cell: (key) => <RoleTags {...key} /> },
  {
    header: 'Issued',
    isMinor: true,
    cell: ({ createdAt, createdBy }) => (
      <TwoLines below={`by ${createdBy}`}>
        <Time at={createdAt} to="day" />
      </TwoLines>
    ),
  },
  {
    header: 'Status',
    cell: ({ revokedAt }) => (revokedAt ? <Tag>Revoked</Tag> : <Tag tone="good">Active</Tag>),
  },
  {
    header: 'Actions',
    isActions: true,
    cell: ({ id, name, revocable }) =>
      revocable && (
        <ConfirmButton
          verb="Revoke"
          subject={name}
          mutation={RevokeApiKeyDocument}
          variables={{ id }}
          isDestructive
          done={`${name} was revoked.`}
        >
          Every program that uses it loses access at once. This cannot be undone.
        </ConfirmButton>
      ),
  },
];

export default function ApiKeysPage() {
  const paging = usePaging();
  const found = useData({ query: ApiKeysDocument, variables: { after: paging.after } });
  const [issued, setIssued] = useState<IssuedKey>();
  const issue = (
    <DialogButton label="Issue a key" title="Issue a key" variant="filled" width="lg">
      <IssueKeyForm onIssued={setIssued} />
    </DialogButton>
  );
  return (
    <Page title="API keys" lead="Access for catalogues and other programs." actions={issue}>
      {issued && <Secret {...issued} onDone={() => setIssued(undefined)} />}
      <Panel flush>
        <Loaded from={found}>
          {({ apiKeys }) => (
            <PagedTable
              label="API keys"
              columns={COLUMNS}
              page={apiKeys}
              paging={paging}
              empty={<Empty icon={KeyRound} title="No keys yet" />}
            />
          )}
        </Loaded>
      </Panel>
    </Page>
  );
}
