import { Button, Divider, Stack, Text } from '@mantine/core';
import { ScanBarcode } from 'lucide-react';
import { Fragment } from 'react';
import { explain } from '../../api/client.js';
import type { ScannedItemFragment } from '../../generated/operations.js';
import { AvailabilityTag } from '../../items/item-parts.js';
import { COLLECTION_GROUPS } from '../../items/labels.js';
import { Facts } from '../../ui/facts.js';
import { Empty, Failure } from '../../ui/states.js';
import type { ScannedItems } from './use-scanned-items.js';

type OnSwap = (barcode: string, copy: string) => void;

function OtherCopies({ item, onSwap }: { item: ScannedItemFragment; onSwap: OnSwap }) {
  const copies = item.requestability?.alternatives.filter(
    (other) => other.type === 'RETRIEVAL' && other.item.barcode !== item.barcode,
  );
  if (!copies?.length) return null;
  return (
    <Stack gap="xs" align="flex-start">
      <Text size="sm">Another copy can be retrieved now:</Text>
      {copies.map(({ item: { barcode, owner } }) => (
        <Button
          key={barcode}
          variant="light"
          size="xs"
          onClick={() => onSwap(item.barcode, barcode)}
        >
          Use {barcode} ({owner.name})
        </Button>
      ))}
    </Stack>
  );
}

export function ItemSummary({ scanned, onSwap }: { scanned: ScannedItems; onSwap: OnSwap }) {
  if (scanned.error) return <Failure message={explain(scanned.error)} retry={scanned.refresh} />;
  if (scanned.items.length === 0) {
    return (
      <Empty icon={ScanBarcode} title="Scan or type a barcode">
        The title, its owner and where it is stored will appear here.
      </Empty>
    );
  }
  return scanned.items.map((item, place) => (
    <Fragment key={place}>
      {place > 0 && <Divider />}
      <Text fw={600}>{item.title}</Text>
      <Facts
        of={{
          Barcode: item.barcode,
          Availability: <AvailabilityTag {...item} />,
          Owner: item.owner.name,
          'Storage location': item.storageLocation.name,
          'Call number': item.callNumber,
          Volume: item.volume,
          'Collection group': COLLECTION_GROUPS[item.collectionGroup],
          Restriction: item.useRestriction,
        }}
      />
      <OtherCopies item={item} onSwap={onSwap} />
    </Fragment>
  ));
}
