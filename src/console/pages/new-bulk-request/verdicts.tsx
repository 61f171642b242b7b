import { Group, Switch } from '@mantine/core';
import { CircleCheck } from 'lucide-react';
import { useState } from 'react';
import { usePaging } from '../../api/use-paging.js';
import type { VerdictFragment } from '../../generated/operations.js';
import { type Column, DataTable, Pager, TwoLines } from '../../ui/data-table.js';
import { Empty } from '../../ui/states.js';
import { Tag } from '../../ui/tag.js';

const PAGE_SIZE = 25;

const COLUMNS: Column<VerdictFragment>[] = [
  { header: 'Line', cell: ({ line }) => line },
  {
    header: 'Barcode',
    cell: ({ barcode, item }) => <TwoLines below={item?.title}>{barcode}</TwoLines>,
  },
  {
    header: 'Verdict',
    cell: ({ refusal }) =>
      refusal ? (
        <TwoLines below={refusal.message}>
          <Tag tone="bad">Refused</Tag>
        </TwoLines>
      ) : (
        <Tag tone="good">Ready</Tag>
      ),
  },
];

export function Verdicts({ rows }: { rows: VerdictFragment[] }) {
  const [onlyRefused, setOnlyRefused] = useState(false);
  const refused = rows.filter(({ refusal }) => refusal);
  const shown = onlyRefused ? refused : rows;
  const paging = usePaging([onlyRefused, shown.length]);
  const end = paging.number * PAGE_SIZE;
  return (
    <>
      <Group px="lg" pb="sm" justify="space-between">
        <span role="status">
          {(rows.length - refused.length).toLocaleString()} ready, {refused.length.toLocaleString()}{' '}
          refused
        </span>
        <Switch
          label="Only refused rows"
          checked={onlyRefused}
          onChange={() => setOnlyRefused(!onlyRefused)}
        />
      </Group>
      <DataTable
        label="Verdicts"
        columns={COLUMNS}
        rows={shown.slice(end - PAGE_SIZE, end)}
        keyOf={({ line, barcode }) => `${line} ${barcode}`}
        empty={<Empty icon={CircleCheck} title="No row is refused" />}
      />
      <Pager
        paging={paging}
        pageInfo={{ hasNextPage: end < shown.length, endCursor: String(end) }}
      />
    </>
  );
}
