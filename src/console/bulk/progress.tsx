import { Progress, Stack, Text } from '@mantine/core';
import type { BulkSummaryFragment } from '../generated/operations.js';
import { Tag } from '../ui/tag.js';

export function BulkStatusTag({ status, counts }: BulkSummaryFragment) {
  if (status === 'STORED') return <Tag>Not started</Tag>;
  if (status === 'RUNNING') return <Tag tone="busy">Running</Tag>;
  const isClean = counts.refused + counts.failed === 0;
  return isClean ? (
    <Tag tone="good">Finished</Tag>
  ) : (
    <Tag tone="warning">Finished with problems</Tag>
  );
}

export function BulkProgress({ counts }: BulkSummaryFragment) {
  const { total, placed, refused, failed } = counts;
  const share = (count: number) => (total === 0 ? 0 : (100 * count) / total);
  const notPlaced = refused + failed;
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
