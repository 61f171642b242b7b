import {
  NativeSelect,
  type NativeSelectProps,
  TextInput,
  type TextInputProps,
} from '@mantine/core';
import { ScanBarcode } from 'lucide-react';
import type { KeyboardEvent } from 'react';

export function splitBarcodes(text: string): string[] {
  return text.split(/[\s,;]+/).filter(Boolean);
}

function focusNextField(field: HTMLInputElement): void {
  const fields = [...(field.form?.querySelectorAll<HTMLElement>(':enabled:not(fieldset)') ?? [])];
  fields[fields.indexOf(field) + 1]?.focus();
}

/** For a search, where the Enter that ends a scan should submit. */
export function BarcodeInput(props: TextInputProps) {
  return (
    <TextInput
      leftSection={<ScanBarcode size={16} />}
      leftSectionPointerEvents="none"
      autoComplete="off"
      autoCapitalize="off"
      spellCheck={false}
      {...props}
    />
  );
}

/** A scanner ends with Enter, which must not submit a half-filled form. By default it moves on. */
export function ScanInput({
  onScan = focusNextField,
  ...props
}: TextInputProps & { onScan?: (field: HTMLInputElement) => void }) {
  function catchEnter(event: KeyboardEvent<HTMLInputElement>): void {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    onScan(event.currentTarget);
  }
  return <BarcodeInput {...props} onKeyDown={catchEnter} />;
}

export interface CodeSelectProps extends NativeSelectProps {
  options: readonly { code: string; name: string }[];
  /** What to call choosing none; without it, one must be chosen. */
  blank?: string;
}

export function CodeSelect({ options, blank, ...props }: CodeSelectProps) {
  return (
    <NativeSelect {...props}>
      {blank && <option value="">{blank}</option>}
      {options.map(({ code, name }) => (
        <option key={code} value={code}>
          {name}
        </option>
      ))}
    </NativeSelect>
  );
}

export function optionsOf(labels: Record<string, string>): { code: string; name: string }[] {
  return Object.entries(labels).map(([code, name]) => ({ code, name }));
}

/** Narrows what a select or the address bar gave to one of a table's keys. */
export function keyIn<Key extends string>(table: Record<Key, unknown>, text: string): Key | null {
  return Object.hasOwn(table, text) ? (text as Key) : null;
}
