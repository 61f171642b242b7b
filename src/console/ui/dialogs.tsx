import { Button, type ButtonProps, Group, Modal } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { createContext, type ReactNode, use } from 'react';
import { ActionForm, type ActionFormProps } from './action-form.js';
import { announce } from './notices.js';

const CloseDialog = createContext<() => void>(() => undefined);

interface DialogButtonProps extends ButtonProps {
  label: ReactNode;
  title: string;
  width?: 'md' | 'lg' | 'xl';
  'aria-label'?: string;
  /** Mounted only while the dialog is open, so it starts afresh each time. */
  children: ReactNode;
}

export function DialogButton({ label, title, width, children, ...button }: DialogButtonProps) {
  const [isOpen, { open, close }] = useDisclosure();
  return (
    <>
      <Button variant="default" aria-haspopup="dialog" onClick={open} {...button}>
        {label}
      </Button>
      <Modal opened={isOpen} onClose={close} title={title} size={width} padding="lg">
        <CloseDialog value={close}>{children}</CloseDialog>
      </Modal>
    </>
  );
}

interface VerbButtonProps extends Omit<DialogButtonProps, 'label' | 'title'> {
  verb: string;
  subject: string;
  title?: string;
}

/** Shows only its verb, but has a name that tells it from the same button in other rows. */
export function VerbButton({ verb, subject, ...button }: VerbButtonProps) {
  const name = `${verb} ${subject}`;
  return <DialogButton label={verb} aria-label={name} title={name} size="xs" {...button} />;
}

interface DialogFormProps<Values> extends Omit<ActionFormProps<Values>, 'buttons'> {
  confirm: string;
  dismiss?: string;
  isDestructive?: boolean;
  /** Announced, as the dialog closes, if `onSubmit` resolves to something. */
  done: string;
}

/** The content of a `DialogButton` that asks before it acts. */
export function DialogForm<Values extends object>(props: DialogFormProps<Values>) {
  const { confirm, dismiss = 'Cancel', isDestructive, done, onSubmit, ...form } = props;
  const close = use(CloseDialog);

  async function submit(): Promise<void> {
    if (!(await onSubmit())) return;
    close();
    announce(done);
  }

  const buttons = (
    <Group justify="flex-end" gap="xs" mt="xs">
      <Button variant="default" onClick={close}>
        {dismiss}
      </Button>
      <Button
        type="submit"
        color={isDestructive ? 'red' : undefined}
        loading={form.action.isRunning}
      >
        {confirm}
      </Button>
    </Group>
  );
  return <ActionForm {...form} onSubmit={submit} buttons={buttons} />;
}
