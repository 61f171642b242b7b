import { Anchor, Button } from '@mantine/core';
import { PackageOpen } from 'lucide-react';
import { Link } from 'react-router';
import { useAction } from '../../api/use-action.js';
import {
  SandboxFirstScanDocument,
  type SandboxItemFragment,
  SandboxRefileDocument,
  type SandboxShelfStage,
  SandboxShipDocument,
} from '../../generated/operations.js';
import { AvailabilityTag, ItemCell } from '../../items/item-parts.js';
import { type Column, DataTable, TwoLines } from '../../ui/data-table.js';
import { inWords } from '../../ui/format.js';
import { useAnnouncedProblems } from '../../ui/notices.js';
import { Empty } from '../../ui/states.js';

interface Move {
  label: string;
  mutation: typeof SandboxShipDocument;
  from: SandboxShelfStage[];
}

const MOVES: Move[] = [
  { label: 'Ship', mutation: SandboxShipDocument, from: ['ORDERED'] },
  { label: 'First scan', mutation: SandboxFirstScanDocument, from: ['SHIPPED'] },
  { label: 'Refile', mutation: SandboxRefileDocument, from: ['ORDERED', 'SHIPPED', 'FIRST_SCAN'] },
];

function MoveButton({ move, row }: { move: Move; row: SandboxItemFragment }) {
  const { barcode } = row.item;
  const action = useAnnouncedProblems(useAction(move.mutation));
  return (
    <Button
      size="xs"
      variant="default"
      aria-label={`${move.label} ${barcode}`}
      disabled={!move.from.includes(row.stage)}
      loading={action.isRunning}
      onClick={() => void action.run({ barcode })}
    >
      {move.label}
    </Button>
  );
}

const COLUMNS: Column<SandboxItemFragment>[] = [
  { header: 'Item', cell: ({ item }) => <ItemCell {...item} /> },
  {
    header: 'At the warehouse',
    cell: ({ stage, statusText }) => <TwoLines below={statusText}>{inWords(stage)}</TwoLines>,
  },
  { header: 'In the gateway', cell: ({ item }) => <AvailabilityTag {...item} /> },
  {
    header: 'Actions',
    isActions: true,
    cell: (row) => MOVES.map((move) => <MoveButton key={move.label} move={move} row={row} />),
  },
];

export function Warehouse({ itemsOut }: { itemsOut: SandboxItemFragment[] }) {
  const empty = (
    <Empty icon={PackageOpen} title="Every item is on its shelf">
      <Anchor component={Link} to="/new-request?item=PULTST54322">
        Request a sample item
      </Anchor>{' '}
      for any patron barcode, and its order will arrive here.
    </Empty>
  );
  return (
    <DataTable
      label="Items off their shelves"
      columns={COLUMNS}
      rows={itemsOut}
      keyOf={({ item }) => item.barcode}
      empty={empty}
    />
  );
}
