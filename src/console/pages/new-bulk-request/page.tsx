import { Box, Button, Grid, SimpleGrid, Textarea, TextInput } from '@mantine/core';
import { ListChecks } from 'lucide-react';
import { useNavigate } from 'react-router';
import { useIdempotencyKey } from '../../api/idempotency-key.js';
import { useAction } from '../../api/use-action.js';
import { type Loading, useData } from '../../api/use-data.js';
import {
  BulkPreviewDocument,
  type BulkPreviewQuery,
  CreateBulkRequestDocument,
} from '../../generated/operations.js';
import { DeliverySelect } from '../../requests/delivery-select.js';
import { PartnerSelect } from '../../shell/partner-select.js';
import { useViewer } from '../../shell/viewer.js';
import { ActionForm } from '../../ui/action-form.js';
import { CodeSelect, ScanInput } from '../../ui/fields.js';
import { countOf } from '../../ui/format.js';
import { Page, Panel } from '../../ui/page.js';
import { Empty, Loaded, Placeholder, Problems } from '../../ui/states.js';
import { ListField, useBarcodeList } from './list-field.js';
import { useTerms } from './use-terms.js';
import { Verdicts } from './verdicts.js';

function Preview({ checked }: { checked: Loading<BulkPreviewQuery> | null }) {
  if (!checked) {
    return (
      <Empty icon={ListChecks} title="Nothing to check yet">
        Give a list and its storage location to see a verdict for each row. Nothing is placed until
        you say so.
      </Empty>
    );
  }
  if (!checked.isCurrent && !checked.error) return <Placeholder />;
  return (
    <Loaded from={checked}>
      {({ preview: { rows, refusals } }) =>
        refusals.length > 0 ? (
          <Box px="lg" pb="lg">
            <Problems of={refusals} />
          </Box>
        ) : (
          <Verdicts rows={rows} />
        )
      }
    </Loaded>
  );
}

export default function NewBulkRequestPage() {
  const navigate = useNavigate();
  const { warehouses } = useViewer();
  const { form, locations, terms } = useTerms();
  const { location, requestingInstitution, deliveryLocation } = terms;
  const field = form.getInputProps;
  const source = useBarcodeList();
  const canCheck = source.list !== null && location !== '';
  const checked = useData({
    query: BulkPreviewDocument,
    variables: {
      fileName: '',
      base64: '',
      ...source.list,
      location,
      requestingInstitution,
      deliveryLocation,
    },
    pause: !canCheck,
  });
  const rows = canCheck && checked.isCurrent ? checked.data?.preview.rows : undefined;
  const ready = rows?.filter(({ refusal }) => !refusal).length ?? 0;
  const action = useAction(CreateBulkRequestDocument);
  const input = { ...terms, ...source.list };
  const idempotencyKey = useIdempotencyKey(JSON.stringify(input));

  async function submit(): Promise<void> {
    const created = await action.run({ input: { ...input, idempotencyKey } });
    if (created?.bulkRequest) await navigate(`/bulk/${created.bulkRequest.id}`);
  }

  const button = (
    <Button type="submit" w="fit-content" disabled={ready === 0} loading={action.isRunning}>
      Place {ready > 0 ? countOf(ready, 'request') : 'requests'}
    </Button>
  );
  return (
    <Page title="New bulk request" parent={{ label: 'Bulk requests', to: '/bulk' }}>
      <Grid gap="lg">
        <Grid.Col span={{ base: 12, lg: 6 }}>
          <Panel>
            <ActionForm form={form} action={action} onSubmit={submit} buttons={button}>
              <ListField {...source} />
              <SimpleGrid cols={{ base: 1, xs: 2 }}>
                <CodeSelect
                  label="Storage location"
                  required
                  blank="Choose a warehouse"
                  options={warehouses}
                  {...field('location')}
                />
                <PartnerSelect label="Institution" {...field('requestingInstitution')} />
                <DeliverySelect
                  locations={locations}
                  {...field('deliveryLocation')}
                  value={deliveryLocation}
                />
                <ScanInput label="Patron barcode" required {...field('patronBarcode')} />
                <TextInput
                  label="Name"
                  description="To find it by later."
                  required
                  {...field('name')}
                />
                <TextInput
                  label="Email"
                  description="Also gets the report."
                  type="email"
                  {...field('emailAddress')}
                />
              </SimpleGrid>
              <Textarea label="Notes" autosize minRows={2} {...field('notes')} />
            </ActionForm>
          </Panel>
        </Grid.Col>
        <Grid.Col span={{ base: 12, lg: 6 }}>
          <Panel title="Check" flush>
            <Preview checked={canCheck ? checked : null} />
          </Panel>
        </Grid.Col>
      </Grid>
    </Page>
  );
}
