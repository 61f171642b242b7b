import { NativeSelect, type NativeSelectProps } from '@mantine/core';

const ZONES = ['UTC', ...Intl.supportedValuesOf('timeZone')];

/** Blank stands for the gateway's own zone. */
export function TimeZoneSelect(props: NativeSelectProps) {
  // The gateway may know a zone by another of its names than this browser does.
  const zones = new Set([...ZONES, String(props.value ?? '')].filter(Boolean));
  return (
    <NativeSelect label="Time zone" {...props}>
      <option value="">The gateway’s</option>
      {[...zones].map((zone) => (
        <option key={zone}>{zone}</option>
      ))}
    </NativeSelect>
  );
}
