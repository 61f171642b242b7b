import { Code, Group, Progress, Stack, Text } from '@mantine/core';
import type { JobFragment, JobRunFragment, JobRunStatus } from '../generated/operations.js';
import { inWords, joined, Time } from '../ui/format.js';
import { Tag, type Tone } from '../ui/tag.js';

/** Runs announce nothing, so the pages ask again this often. */
export const POLLING = { everyMs: 2000 };

const TONES: Record<JobRunStatus, Tone> = {
  QUEUED: 'neutral',
  RUNNING: 'busy',
  SUCCEEDED: 'good',
  FAILED: 'bad',
  CANCELED: 'warning',
};

/** `mostRefiles` as "Most refiles". Codes and jobs' names stay as they are. */
export function labelOf(name: string): string {
  if (!/^[a-z][a-zA-Z]*$/.test(name)) return name;
  return inWords(name.replace(/[A-Z]+/g, '_$&').toUpperCase());
}

export function Schedule({ schedule }: JobFragment) {
  return schedule ? <Code style={{ whiteSpace: 'nowrap' }}>{schedule}</Code> : 'When asked';
}

export function NextRun({ paused, nextRunAt }: JobFragment) {
  if (paused) return <Tag tone="warning">Paused</Tag>;
  return nextRunAt ? <Time at={nextRunAt} /> : 'Not scheduled';
}

export function RunStatus({ status, dryRun }: JobRunFragment) {
  return (
    <Group gap={4} wrap="nowrap">
      <Tag tone={TONES[status]}>{inWords(status)}</Tag>
      {dryRun && <Tag>Dry run</Tag>}
    </Group>
  );
}

export function RunProgress({ id, progress, finishedAt }: JobRunFragment) {
  if (finishedAt || !progress) return null;
  const { done, total, stage } = progress;
  const count = total
    ? `${done.toLocaleString()} of ${total.toLocaleString()}`
    : done.toLocaleString();
  return (
    <Stack gap={4} miw={140} maw={320}>
      {total ? (
        <Progress value={(100 * done) / total} size="sm" aria-label={`Progress of run ${id}`} />
      ) : null}
      <Text size="xs" c="dimmed">
        {joined(stage, count)}
      </Text>
    </Stack>
  );
}

export function RunResult(run: JobRunFragment) {
  const { summary, problem, canceledBy, status } = run;
  const facts = summary.map(({ name, value }) => `${labelOf(name)}: ${value}`);
  const isSilent = status === 'SUCCEEDED' && facts.length === 0;
  return (
    <>
      <RunProgress {...run} />
      {problem && <div>{problem}</div>}
      {canceledBy && <div>Stopped by {canceledBy}.</div>}
      {isSilent ? 'Nothing to do' : joined(...facts)}
    </>
  );
}
