import { Button, Grid, Textarea, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useAction } from '../../api/use-action.js';
import { AccessionItemsDocument } from '../../generated/operations.js';
import { useViewer } from '../../shell/viewer.js';
import { ActionForm } from '../../ui/action-form.js';
import { CodeSelect, splitBarcodes } from '../../ui/fields.js';
import { Page, Panel } from '../../ui/page.js';
import { Results } from './results.js';

export default function AccessionPage() {
  const { warehouses } = useViewer();
  const action = useAction(AccessionItemsDocument);
  const form = useForm({ initialValues: { storageLocation: '', customerCode: '', items: '' } });
  const { values, getInputProps: field } = form;

  async function submit(): Promise<void> {
    const { storageLocation, customerCode } = values;
    const items = splitBarcodes(values.items).map((barcode) => ({ barcode, customerCode }));
    // After a refusal the barcodes stay, to be mended. Sending the others again changes nothing.
    if (await action.run({ input: { storageLocation, items } })) form.setFieldValue('items', '');
  }

  const button = (
    <Button type="submit" w="fit-content" loading={action.isRunning}>
      Accession
    </Button>
  );
  return (
    <Page
      title="Accession"
      lead="Add volumes that a warehouse has taken in. Their records are fetched from their owner."
    >
      <Grid gap="lg">
        <Grid.Col span={{ base: 12, sm: 5 }}>
          <Panel>
            <ActionForm form={form} action={action} onSubmit={submit} buttons={button}>
              <CodeSelect
                label="Storage location"
                required
                blank="Choose a warehouse"
                options={warehouses}
                {...field('storageLocation')}
              />
              <TextInput
                label="Customer code"
                description="The warehouse’s code for their owner."
                required
                {...field('customerCode')}
              />
              <Textarea
                label="Barcodes"
                description="Scan them, or put one on each line."
                required
                rows={6}
                spellCheck={false}
                {...field('items')}
              />
            </ActionForm>
          </Panel>
        </Grid.Col>
        <Grid.Col span={{ base: 12, sm: 7 }} aria-live="polite">
          <Panel title="Results" flush>
            <Results rows={action.payload?.results ?? []} />
          </Panel>
        </Grid.Col>
      </Grid>
    </Page>
  );
}
