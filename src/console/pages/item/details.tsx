import { Divider, Group, SimpleGrid } from '@mantine/core';
import { Fragment } from 'react';
import type { ItemDetailsFragment } from '../../generated/operations.js';
import { AvailabilityTag } from '../../items/item-parts.js';
import { COLLECTION_GROUPS } from '../../items/labels.js';
import { MarcView } from '../../items/marc-view.js';
import { DialogButton } from '../../ui/dialogs.js';
import { Facts } from '../../ui/facts.js';
import { joined, Time } from '../../ui/format.js';
import { Panel } from '../../ui/page.js';
import { Tag } from '../../ui/tag.js';

function ItemFacts(item: ItemDetailsFragment) {
  return (
    <Facts
      of={{
        Barcode: item.barcode,
        'Former barcodes': joined(...item.barcodeHistory.map(({ oldBarcode }) => oldBarcode)),
        Availability: (
          <Group gap={4}>
            <AvailabilityTag {...item} />
            {item.withdrawalPending && <Tag tone="warning">Being withdrawn</Tag>}
            {!item.complete && <Tag tone="warning">Incomplete record</Tag>}
          </Group>
        ),
        Placeholder: item.placeholder?.message,
        Owner: item.owner.name,
        'Collection group': COLLECTION_GROUPS[item.collectionGroup],
        Restriction: item.useRestriction,
        'Storage location': item.storageLocation.name,
        'Customer code': item.customerCode,
        'Call number': item.callNumber,
        Volume: item.volume,
        Copy: item.copyNumber,
        'Owner’s item id': item.ownerItemId,
        Added: <Time at={item.createdAt} to="day" />,
      }}
    />
  );
}

function BibFacts({ title, author, ownerBibId, publication }: ItemDetailsFragment['bibs'][number]) {
  return (
    <Facts
      of={{
        Title: title,
        Author: author,
        Published: joined(publication.place, publication.publisher, publication.date),
        ISBN: joined(...publication.isbns),
        ISSN: joined(...publication.issns),
        'OCLC number': joined(...publication.oclcNumbers),
        'Owner’s bib id': ownerBibId,
      }}
    />
  );
}

export function ItemDetails(item: ItemDetailsFragment) {
  const marc = (
    <DialogButton label="MARC view" title={`MARC record of ${item.barcode}`} size="xs" width="xl">
      <MarcView barcode={item.barcode} />
    </DialogButton>
  );
  return (
    <SimpleGrid cols={{ base: 1, sm: 2 }} spacing="lg">
      <Panel title="Item">
        <ItemFacts {...item} />
      </Panel>
      <Panel title={item.bibs.length > 1 ? 'Titles bound together' : 'Title'} actions={marc}>
        {item.bibs.map((bib, place) => (
          <Fragment key={bib.id}>
            {place > 0 && <Divider />}
            <BibFacts {...bib} />
          </Fragment>
        ))}
      </Panel>
    </SimpleGrid>
  );
}
