import { Anchor, Text } from '@mantine/core';
import { Link } from 'react-router';
import type { Availability } from '../generated/operations.js';
import { TwoLines } from '../ui/data-table.js';
import { Tag } from '../ui/tag.js';
import { AVAILABILITIES } from './labels.js';

export function ItemLink({ barcode }: { barcode: string }) {
  return (
    <Anchor component={Link} to={`/collection/${encodeURIComponent(barcode)}`}>
      {barcode}
    </Anchor>
  );
}

export function ItemCell({ barcode, title }: { barcode: string; title: string }) {
  return (
    <TwoLines
      below={
        <Text inherit lineClamp={2}>
          {title}
        </Text>
      }
    >
      <ItemLink barcode={barcode} />
    </TwoLines>
  );
}

export function AvailabilityTag(item: { availability: Availability; deaccessioned?: boolean }) {
  if (item.deaccessioned) return <Tag tone="bad">Deaccessioned</Tag>;
  const tone = item.availability === 'AVAILABLE' ? 'good' : 'warning';
  return <Tag tone={tone}>{AVAILABILITIES[item.availability]}</Tag>;
}
