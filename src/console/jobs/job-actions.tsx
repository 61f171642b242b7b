import { Button } from '@mantine/core';
import { useAction } from '../api/use-action.js';
import { type JobFragment, PauseJobDocument, ResumeJobDocument } from '../generated/operations.js';
import { VerbButton } from '../ui/dialogs.js';
import { announce, useAnnouncedProblems } from '../ui/notices.js';
import { EditForm, RunForm } from './job-forms.js';

interface ActionProps {
  job: JobFragment;
  size: 'xs' | 'sm';
}

/** One button for both ways, so that it keeps the focus. */
function PauseButton({ job: { name, paused }, size }: ActionProps) {
  const action = useAnnouncedProblems(useAction(paused ? ResumeJobDocument : PauseJobDocument));
  const verb = paused ? 'Resume' : 'Pause';

  async function toggle(): Promise<void> {
    if (await action.run({ name })) announce(`${name} was ${paused ? 'resumed' : 'paused'}.`);
  }

  return (
    <Button
      variant="default"
      size={size}
      aria-label={`${verb} ${name}`}
      onClick={() => void toggle()}
    >
      {verb}
    </Button>
  );
}

export function JobActions({ job, size }: ActionProps) {
  if (!job.manageable) return null;
  const common = { subject: job.name, size, width: 'lg' } as const;
  return (
    <>
      {job.schedule && <PauseButton job={job} size={size} />}
      <VerbButton {...common} verb="Edit">
        <EditForm {...job} />
      </VerbButton>
      <VerbButton {...common} verb="Run" variant={size === 'xs' ? 'default' : 'filled'}>
        <RunForm {...job} />
      </VerbButton>
    </>
  );
}
