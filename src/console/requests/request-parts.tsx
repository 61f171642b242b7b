import { Anchor, Group } from '@mantine/core';
import { Link } from 'react-router';
import type { RequestDetailsFragment, RequestStatus } from '../generated/operations.js';
import { ItemLink } from '../items/item-parts.js';
import { Facts } from '../ui/facts.js';
import { Time } from '../ui/format.js';
import { Tag } from '../ui/tag.js';
import { locationName, STATUSES, TYPES } from './labels.js';

export function RequestLink({ id }: { id: string }) {
  return (
    <Anchor component={Link} to={`/requests/${id}`} fw={600} aria-label={`Request ${id}`}>
      #{id}
    </Anchor>
  );
}

export function StatusTag(request: { status: RequestStatus; needsAttention?: boolean }) {
  const { label, tone } = STATUSES[request.status];
  return (
    <Group gap={4} component="span">
      <Tag tone={tone}>{label}</Tag>
      {request.needsAttention && <Tag tone="bad">Needs attention</Tag>}
    </Group>
  );
}

export function RequestFacts({ request }: { request: RequestDetailsFragment }) {
  const { item, excerpt, deliveryLocation, holdExpiresAt } = request;
  return (
    <Facts
      of={{
        Status: (
          <span role="status">
            <StatusTag {...request} />
          </span>
        ),
        Reason: request.failure?.message,
        Type: TYPES[request.type],
        Title: item.title,
        Item: <ItemLink barcode={item.barcode} />,
        Owner: item.owner.name,
        'Stored at': item.storageLocation.name,
        Patron: request.patronBarcode,
        Email: request.emailAddress,
        'Requested by': request.requestingInstitution.name,
        'Deliver to': deliveryLocation && locationName(deliveryLocation),
        'Article or chapter': excerpt?.chapterTitle,
        Author: excerpt?.author,
        Pages: [excerpt?.startPage, excerpt?.endPage].filter(Boolean).join(' to '),
        Volume: excerpt?.volume,
        Issue: excerpt?.issue,
        Notes: request.requestNotes,
        Created: <Time at={request.createdAt} />,
        'Created by': request.createdBy,
        'Hold expires': holdExpiresAt && <Time at={holdExpiresAt} to="day" />,
      }}
    />
  );
}
