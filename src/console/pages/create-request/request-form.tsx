import { Button, Grid, Group, SimpleGrid, Textarea, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useIdempotencyKey } from '../../api/idempotency-key.js';
import { useAction } from '../../api/use-action.js';
import { RequestItemDocument } from '../../generated/operations.js';
import { chosenLocation, DeliverySelect } from '../../requests/delivery-select.js';
import { PartnerSelect, useOwnPartner } from '../../shell/partner-select.js';
import { ActionForm } from '../../ui/action-form.js';
import { ScanInput, splitBarcodes } from '../../ui/fields.js';
import { Panel } from '../../ui/page.js';
import { BLANK_DRAFT, type Draft, NO_EXCERPT } from './draft.js';
import { ExcerptFields, ItemBarcodesField, TypeField } from './fields.js';
import { ItemSummary } from './item-summary.js';
import { useScannedItems } from './use-scanned-items.js';

interface RequestFormProps {
  start: Partial<Draft>;
  onPlaced: (ids: string[], draft: Draft) => void;
  onClear: () => void;
}

export function RequestForm({ start, onPlaced, onClear }: RequestFormProps) {
  const form = useForm<Draft>({
    initialValues: { ...BLANK_DRAFT, requestingInstitution: useOwnPartner(), ...start },
  });
  const { values, getInputProps: field } = form;
  const scanned = useScannedItems(values);
  const action = useAction(RequestItemDocument);
  const idempotencyKey = useIdempotencyKey(values);

  const deliveryLocation = chosenLocation(scanned.deliveryLocations, values.deliveryLocation);
  const isScan = values.type === 'EDD';

  async function submit(): Promise<void> {
    const itemBarcodes = splitBarcodes(values.itemBarcodes);
    const particulars = isScan ? { deliveryLocation: null } : { deliveryLocation, ...NO_EXCERPT };
    const input = { ...values, ...particulars, itemBarcodes, idempotencyKey };
    const placed = await action.run({ input });
    const ids = placed?.requests.map(({ id }) => id);
    if (ids) onPlaced(ids, values);
  }

  function swap(barcode: string, copy: string): void {
    const others = scanned.items.map((item) => (item.barcode === barcode ? copy : item.barcode));
    form.setFieldValue('itemBarcodes', others.join(', '));
  }

  const buttons = (
    <Group gap="xs">
      <Button type="submit" loading={action.isRunning}>
        Place request
      </Button>
      <Button variant="default" onClick={onClear}>
        Clear
      </Button>
    </Group>
  );
  return (
    <Grid gap="lg">
      <Grid.Col span={{ base: 12, sm: 7 }}>
        <Panel>
          <ActionForm form={form} action={action} onSubmit={submit} buttons={buttons}>
            <ItemBarcodesField form={form} unknown={scanned.unknown} />
            <SimpleGrid cols={{ base: 1, xs: 2 }}>
              <ScanInput label="Patron barcode" required {...field('patronBarcode')} />
              <TextInput
                label="Patron email"
                type="email"
                autoComplete="off"
                required={isScan}
                {...field('emailAddress')}
              />
            </SimpleGrid>
            <PartnerSelect label="Requesting institution" {...field('requestingInstitution')} />
            <TypeField form={form} types={scanned.types} />
            {isScan ? (
              <ExcerptFields form={form} />
            ) : (
              <DeliverySelect
                locations={scanned.deliveryLocations}
                description="Only the locations that this item may go to are listed."
                {...field('deliveryLocation')}
                value={deliveryLocation}
              />
            )}
            <Textarea label="Notes" autosize minRows={2} {...field('requestNotes')} />
          </ActionForm>
        </Panel>
      </Grid.Col>
      <Grid.Col span={{ base: 12, sm: 5 }} aria-live="polite">
        <Panel title="Item">
          <ItemSummary scanned={scanned} onSwap={swap} />
        </Panel>
      </Grid.Col>
    </Grid>
  );
}
