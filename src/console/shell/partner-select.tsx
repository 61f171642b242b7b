import type { NativeSelectProps } from '@mantine/core';
import { CodeSelect } from '../ui/fields.js';
import { useViewer } from './viewer.js';

/** The library that the user acts for. Blank for warehouse staff, who must choose one. */
export function useOwnPartner(): string {
  const { institution } = useViewer();
  return institution.warehouseStaff ? '' : institution.code;
}

export function PartnerSelect(props: NativeSelectProps) {
  const { partners, actsFor } = useViewer();
  const blank = useOwnPartner() ? undefined : 'Choose an institution';
  return <CodeSelect required blank={blank} options={partners.filter(actsFor)} {...props} />;
}
