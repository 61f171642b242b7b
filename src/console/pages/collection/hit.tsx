import { Grid, Group, Stack, Text, Title } from '@mantine/core';
import { useData } from '../../api/use-data.js';
import { usePaging } from '../../api/use-paging.js';
import {
  BibItemsDocument,
  type HitFragment,
  type ItemLineFragment,
} from '../../generated/operations.js';
import { AvailabilityTag, ItemLink } from '../../items/item-parts.js';
import { COLLECTION_GROUPS } from '../../items/labels.js';
import { type Column, PagedTable } from '../../ui/data-table.js';
import { DialogButton } from '../../ui/dialogs.js';
import { joined } from '../../ui/format.js';
import { Loaded } from '../../ui/states.js';

function particulars({ callNumber, volume, collectionGroup, storageLocation }: ItemLineFragment) {
  return joined(callNumber, volume, COLLECTION_GROUPS[collectionGroup], storageLocation.code);
}

const COLUMNS: Column<ItemLineFragment>[] = [
  { header: 'Barcode', cell: (item) => <ItemLink {...item} /> },
  { header: 'Particulars', cell: particulars },
  { header: 'Availability', cell: (item) => <AvailabilityTag {...item} /> },
];

function AllItems({ id }: { id: string }) {
  const paging = usePaging();
  const found = useData({ query: BibItemsDocument, variables: { id, after: paging.after } });
  return (
    <Loaded from={found}>
      {({ bib }) =>
        bib && <PagedTable label="Items" columns={COLUMNS} page={bib.items} paging={paging} />
      }
    </Loaded>
  );
}

export function Hit({ bib, items, itemCount, availableCount }: HitFragment) {
  return (
    <Grid px="lg" py="md" gap="sm">
      <Grid.Col span={{ base: 12, lg: 6 }}>
        <Title order={3}>
          <bdi>{bib.title}</bdi>
        </Title>
        <Text size="xs" c="dimmed" mt={2}>
          {joined(bib.author, bib.publication.publisher, bib.publication.date, bib.owner.name)}
        </Text>
      </Grid.Col>
      <Grid.Col span={{ base: 12, lg: 6 }}>
        <Stack gap={6}>
          {items.nodes.map((item) => (
            <Group key={item.id} gap="sm" wrap="nowrap">
              <Text component="div" size="sm" miw={120}>
                <ItemLink {...item} />
              </Text>
              <Text size="xs" c="dimmed" flex={1}>
                {particulars(item)}
              </Text>
              <AvailabilityTag {...item} />
            </Group>
          ))}
          {itemCount > items.nodes.length && (
            <Group justify="space-between">
              <Text size="xs" c="dimmed">
                {itemCount.toLocaleString()} items match; {availableCount.toLocaleString()}{' '}
                available
              </Text>
              <DialogButton label="All items of this title" title={bib.title} size="xs" width="xl">
                <AllItems id={bib.id} />
              </DialogButton>
            </Group>
          )}
        </Stack>
      </Grid.Col>
    </Grid>
  );
}
