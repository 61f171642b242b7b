import { PackagePlus } from 'lucide-react';
import type { AccessionOutcome, AccessionResultFragment } from '../../generated/operations.js';
import { ItemCell } from '../../items/item-parts.js';
import { type Column, DataTable, TwoLines } from '../../ui/data-table.js';
import { inWords } from '../../ui/format.js';
import { Empty } from '../../ui/states.js';
import { Tag, type Tone } from '../../ui/tag.js';

const TONES: Partial<Record<AccessionOutcome, Tone>> = {
  ALREADY_ACCESSIONED: 'neutral',
  PLACEHOLDER_CREATED: 'warning',
  PLACEHOLDER_KEPT: 'warning',
  REFUSED: 'bad',
};

const COLUMNS: Column<AccessionResultFragment>[] = [
  { header: 'Item', cell: ({ barcode, item }) => (item ? <ItemCell {...item} /> : barcode) },
  {
    header: 'Outcome',
    cell: ({ outcome, refusal, missingRecord }) => (
      <TwoLines below={(refusal ?? missingRecord)?.message}>
        <Tag tone={TONES[outcome] ?? 'good'}>{inWords(outcome)}</Tag>
      </TwoLines>
    ),
  },
];

export function Results({ rows }: { rows: AccessionResultFragment[] }) {
  const empty = (
    <Empty icon={PackagePlus} title="Nothing accessioned yet">
      What becomes of each barcode will appear here.
    </Empty>
  );
  return (
    <DataTable
      label="Accessions"
      columns={COLUMNS}
      rows={rows}
      keyOf={({ id }) => id}
      empty={empty}
    />
  );
}
