import { Checkbox, Text, TextInput } from '@mantine/core';
import { useForm, type UseFormReturnType } from '@mantine/form';
import { useAction } from '../api/use-action.js';
import { type JobFragment, RunJobDocument, UpdateJobDocument } from '../generated/operations.js';
import { DialogForm } from '../ui/dialogs.js';
import { CodeSelect, optionsOf } from '../ui/fields.js';
import { TimeZoneSelect } from '../ui/time-zone-select.js';
import { labelOf } from './job-parts.js';

type Parameters = JobFragment['parameters'];
type Texts = Record<string, string>;

const YES_OR_NO = optionsOf({ true: 'Yes', false: 'No' });

const textsOf = (parameters: Parameters): Texts =>
  Object.fromEntries(parameters.map(({ name, value }) => [name, value]));

/** Only these are sent, so that a default which was left alone stays a default. */
const changedIn = (texts: Texts, parameters: Parameters) =>
  parameters
    .filter(({ name, value }) => texts[name] !== value)
    .map(({ name }) => ({ name, value: texts[name] }));

interface FieldsProps {
  parameters: Parameters;
  field: UseFormReturnType<{ values: Texts }>['getInputProps'];
}

function ParameterFields({ parameters, field }: FieldsProps) {
  return parameters.map(({ name, type, description }) => {
    const props = { label: labelOf(name), description, ...field(`values.${name}`) };
    if (type === 'BOOLEAN') return <CodeSelect key={name} options={YES_OR_NO} {...props} />;
    return <TextInput key={name} inputMode={type === 'NUMBER' ? 'numeric' : 'text'} {...props} />;
  });
}

export function RunForm({ name, description, parameters }: JobFragment) {
  const action = useAction(RunJobDocument);
  const form = useForm({ initialValues: { dryRun: false, values: textsOf(parameters) } });
  const { dryRun, values } = form.values;
  return (
    <DialogForm
      action={action}
      onSubmit={() => action.run({ name, dryRun, parameters: changedIn(values, parameters) })}
      confirm={dryRun ? 'Start dry run' : 'Run now'}
      done={`${name} was started.`}
    >
      <Text size="sm">{description}</Text>
      <Checkbox
        label="Dry run"
        description="Says what would be done, and changes nothing."
        data-autofocus
        {...form.getInputProps('dryRun', { type: 'checkbox' })}
      />
      <ParameterFields parameters={parameters} field={form.getInputProps} />
      {parameters.length > 0 && (
        <Text size="xs" c="dimmed">
          Values changed here hold for this run only.
        </Text>
      )}
    </DialogForm>
  );
}

export function EditForm({ name, parameters, ...job }: JobFragment) {
  const action = useAction(UpdateJobDocument);
  const form = useForm({
    initialValues: {
      schedule: job.schedule ?? '',
      timeZone: job.timeZone,
      values: textsOf(parameters),
    },
  });

  function save() {
    const { schedule, timeZone, values } = form.values;
    const input = {
      schedule: schedule.trim() || null,
      // Left alone, it goes on following the gateway's own if it did.
      ...(timeZone !== job.timeZone && { timeZone: timeZone || null }),
      parameters: changedIn(values, parameters),
    };
    return action.run({ name, input });
  }

  return (
    <DialogForm
      form={form}
      action={action}
      onSubmit={save}
      confirm="Save"
      done={`${name} was saved.`}
    >
      <TextInput
        label="Schedule"
        description="As in cron or Quartz: 30 2 * * * is 02:30 every day. Blank to run only when asked."
        autoComplete="off"
        spellCheck={false}
        data-autofocus
        {...form.getInputProps('schedule')}
      />
      <TimeZoneSelect {...form.getInputProps('timeZone')} />
      <ParameterFields parameters={parameters} field={form.getInputProps} />
    </DialogForm>
  );
}
