import { Anchor } from '@mantine/core';
import { Link } from 'react-router';
import type { Availability } from '../generated/operations.js';
import { Tag } from '../ui/tag.js';

export function ItemLink({ barcode }: { barcode: string }) {
  return (
    <Anchor component={Link} to={`/collection/${encodeURIComponent(barcode)}`}>
      {barcode}
    </Anchor>
  );
}

export function AvailabilityTag(item: { availability: Availability; deaccessioned?: boolean }) {
  if (item.deaccessioned) return <Tag tone="bad">Deaccessioned</Tag>;
  return item.availability === 'AVAILABLE' ? (
    <Tag tone="good">Available</Tag>
  ) : (
    <Tag tone="warning">Not available</Tag>
  );
}
