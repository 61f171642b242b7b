import { Radio, SimpleGrid, Stack, TextInput } from '@mantine/core';
import { useFocusWithin } from '@mantine/hooks';
import type { RequestType } from '../../generated/operations.js';
import { TYPES } from '../../requests/labels.js';
import { ScanInput, splitBarcodes } from '../../ui/fields.js';
import type { DraftForm } from './draft.js';
import type { ScannedItems } from './use-scanned-items.js';

export function ItemBarcodesField({ form, unknown }: { form: DraftForm; unknown: string[] }) {
  const { ref, focused } = useFocusWithin();
  const text = form.values.itemBarcodes;
  // A barcode that is still being typed is not wrong yet.
  const finished = splitBarcodes(focused ? text.replace(/[^\s,;]+$/, '') : text);
  const missing = unknown.filter((barcode) => finished.includes(barcode));
  const lookUpError = missing.length > 0 && `No item found for ${missing.join(', ')}.`;
  const awaitNext = () =>
    form.setFieldValue(
      'itemBarcodes',
      splitBarcodes(text)
        .map((each) => `${each}, `)
        .join(''),
    );
  return (
    <div ref={ref}>
      <ScanInput
        label="Item barcode"
        description="For several volumes of one title, scan each in turn or separate them with commas."
        required
        autoFocus
        onScan={awaitNext}
        {...form.getInputProps('itemBarcodes')}
        error={form.errors.itemBarcodes ?? lookUpError}
      />
    </div>
  );
}

const PURPOSES: Partial<Record<RequestType, string>> = {
  RETRIEVAL: 'The item is brought from the shelf to a delivery location.',
  RECALL: 'The patron who has the item is asked to return it.',
  EDD: 'Some pages are scanned and sent by email.',
};

export function TypeField({ form, types }: { form: DraftForm; types: ScannedItems['types'] }) {
  // When the chosen type will not work, none is picked in its place: a recall should be meant.
  const value =
    types.find(({ type, blocker }) => type === form.values.type && !blocker)?.type ?? null;
  return (
    <Radio.Group label="Request type" required {...form.getInputProps('type')} value={value}>
      <Stack gap="xs" mt={4}>
        {types.map(({ type, blocker }) => (
          <Radio
            key={type}
            value={type}
            label={TYPES[type]}
            description={blocker?.message ?? PURPOSES[type]}
            disabled={blocker !== undefined}
          />
        ))}
      </Stack>
    </Radio.Group>
  );
}

export function ExcerptFields({ form: { getInputProps: field } }: { form: DraftForm }) {
  return (
    <>
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        <TextInput label="Article or chapter title" required {...field('chapterTitle')} />
        <TextInput label="Article author" {...field('author')} />
      </SimpleGrid>
      <SimpleGrid cols={{ base: 2, xs: 4 }}>
        <TextInput label="Start page" required {...field('startPage')} />
        <TextInput label="End page" required {...field('endPage')} />
        <TextInput label="Volume" {...field('volume')} />
        <TextInput label="Issue" {...field('issue')} />
      </SimpleGrid>
    </>
  );
}
