import { DAY_MS } from './calendar.js';
import { InputError } from './input-error.js';

export function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

/** UTC where the machine's own setting names no zone. */
export function machineTimeZone(): string {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  return timeZone && isTimeZone(timeZone) ? timeZone : 'UTC';
}

/** Gives the minutes by which the zone's clocks are ahead of UTC at some time. */
export function offsetReader(timeZone: string): (instant: number) => number {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    throw new InputError(`"${timeZone}" is not a time zone. Name one such as America/New_York.`);
  }
  return (instant) => {
    const [, sign, hours = 0, minutes = 0] =
      /GMT([+-])(\d\d):(\d\d)/.exec(format.format(instant)) ?? [];
    return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  };
}

/**
 * When the zone's clocks show `2026-03-08 14:30`: twice, earliest first, in an hour that they repeat.
 * A time that they skip gets both its readings, and text that is no such time gets none.
 */
export function instantsOf(text: string, timeZone: string): Date[] {
  const iso = `${text.replace(' ', 'T')}:00.000Z`;
  const shown = Date.parse(iso);
  // The parser would take 30 February for a day in March.
  if (!/^[12]\d{3}-/.test(text) || Number.isNaN(shown) || new Date(shown).toISOString() !== iso) {
    return [];
  }
  const offsetAt = offsetReader(timeZone);
  const readingBy = (time: number) => shown - offsetAt(time) * 60_000;
  const readings = [...new Set([readingBy(shown - DAY_MS), readingBy(shown + DAY_MS)])];
  const real = readings.filter((time) => readingBy(time) === time);
  return (real.length > 0 ? real : readings)
    .sort((one, other) => one - other)
    .map((time) => new Date(time));
}
