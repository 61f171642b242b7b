import { InputError } from './input-error.js';

const DAY_MS = 24 * 60 * 60 * 1000;
/** Every zone's offset from UTC is a multiple of it. */
const QUARTER_HOUR_MS = 15 * 60 * 1000;

export interface CalendarDay {
  /** As 2026-03-08. */
  date: string;
  start: Date;
  /** The start of the next day, which is not always 24 hours on. */
  end: Date;
}

/** Gives the date on the zone's clocks at some time, as the UTC midnight of that date. */
function dateReader(timeZone: string): (time: number) => number {
  try {
    const format = new Intl.DateTimeFormat('en-US', { timeZone, dateStyle: 'medium' });
    return (time) => Date.parse(`${format.format(time)} UTC`);
  } catch {
    throw new InputError('timeZone must be the IANA name of a zone, such as America/New_York.');
  }
}

/** The `count` days up to and including today, oldest first. */
export function lastDays(count: number, timeZone: string, now: Date): CalendarDay[] {
  const dateAt = dateReader(timeZone);

  // By bisection, because in some zones the clocks change at midnight and skip it.
  function startOf(date: number): Date {
    let [before, after] = [date - DAY_MS, date + DAY_MS];
    while (after - before > QUARTER_HOUR_MS) {
      const middle = before + Math.floor((after - before) / 2 / QUARTER_HOUR_MS) * QUARTER_HOUR_MS;
      if (dateAt(middle) < date) before = middle;
      else after = middle;
    }
    return new Date(after);
  }

  const today = dateAt(now.getTime());
  return Array.from({ length: count }, (_, place) => {
    const date = today - (count - 1 - place) * DAY_MS;
    return {
      date: new Date(date).toISOString().slice(0, 10),
      start: startOf(date),
      end: startOf(date + DAY_MS),
    };
  });
}
