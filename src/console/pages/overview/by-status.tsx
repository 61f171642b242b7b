import { Anchor, Group, Progress, Stack } from '@mantine/core';
import { Link } from 'react-router';
import type { StatisticsFragment } from '../../generated/operations.js';
import { STATUSES } from '../../requests/labels.js';
import type { Tone } from '../../ui/tag.js';

const COLORS: Record<Tone, string> = {
  neutral: 'gray.5',
  busy: 'brand.5',
  good: 'teal.8',
  warning: 'orange.6',
  bad: 'red',
};

/** A bar chart made of text and links, so that it needs no description of its own. */
export function ByStatus({ byStatus, total }: StatisticsFragment) {
  return byStatus.map(({ status, count }) => (
    <Stack key={status} gap={4}>
      <Group justify="space-between">
        <Anchor component={Link} to={`/requests?status=${status}`}>
          {STATUSES[status].label}
        </Anchor>
        <b>{count.toLocaleString()}</b>
      </Group>
      <Progress aria-hidden value={(100 * count) / total} color={COLORS[STATUSES[status].tone]} />
    </Stack>
  ));
}
