import { Progress, Stack, Text } from '@mantine/core';
import type { BulkSummaryFragment } from '../generated/operations.js';
import { Tag } from '../ui/tag.js';

function notPlacedIn({ refused, failed }: BulkSummaryFragment['counts']): number {
  return refused + failed;
}

export function BulkStatusTag({ status, counts }: BulkSummaryFragment) {
  if (status === 'STORED') return <Tag>Not started</Tag>;
  if (status === 'RUNNING') return <Tag tone="busy">Running</Tag>;
  if (notPlacedIn(counts) > 0) return <Tag tone="warning">Finished with problems</Tag>;
  return <Tag tone="good">Finished</Tag>;
}

export function BulkProgress({ counts }: BulkSummaryFragment) {
  const { total, placed } = counts;
  const share = (count: number) => (total === 0 ? 0 : (100 * count) / total);
  const notPlaced = notPlacedIn(counts);
  return (
    <Stack gap={4} miw={160}>
      <Progress.Root aria-hidden>
        <Progress.Section value={share(placed)} color="teal.8" />
        <Progress.Section value={share(notPlaced)} color="orange.7" />
      </Progress.Root>
      <Text size="xs" c="dimmed">
        {placed.toLocaleString()} of {total.toLocaleString()} placed
        {notPlaced > 0 && `, ${notPlaced.toLocaleString()} not placed`}
      </Text>
    </Stack>
  );
}
