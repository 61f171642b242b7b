import type { NativeSelectProps } from '@mantine/core';
import { CodeSelect } from '../ui/fields.js';
import { locationName } from './labels.js';

type Locations = readonly { code: string; name: string }[];

/** What was chosen, if it is still on offer; otherwise the only choice, if there is just one. */
export function chosenLocation(locations: Locations, wanted: string): string {
  const only = locations.length === 1 ? locations[0] : undefined;
  return (locations.find(({ code }) => code === wanted) ?? only)?.code ?? '';
}

export function DeliverySelect({
  locations,
  ...props
}: NativeSelectProps & { locations: Locations }) {
  return (
    <CodeSelect
      label="Delivery location"
      required
      blank="Choose a location"
      options={locations.map((location) => ({ ...location, name: locationName(location) }))}
      {...props}
    />
  );
}
