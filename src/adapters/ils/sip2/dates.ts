const DATE = /^(\d{4})(\d\d)(\d\d)( {3}[ Z])(\d\d)(\d\d)(\d\d)$/;

const clocks = new Map<string | undefined, Intl.DateTimeFormat>();

/** `YYYYMMDD`, four spaces, `HHMMSS`: the local time in that zone, or in this machine's. */
export function formatDate(date: Date, timeZone?: string): string {
  const digits = clockIn(timeZone).format(date).replace(/\D/g, '');
  return `${digits.slice(0, 8)}    ${digits.slice(8)}`;
}

/** Undefined for anything but a SIP2 date, since servers may write a due date as they please. */
export function parseDate(text: string | undefined, timeZone?: string): Date | undefined {
  if (!text || !DATE.test(text)) return undefined;
  const wallClock = readAsUtc(text);
  if (Number.isNaN(wallClock)) return undefined;
  if (text.includes('Z')) return new Date(wallClock);

  const offsetAt = (time: number) => readAsUtc(formatDate(new Date(time), timeZone)) - time;
  // The first guess may fall on the other side of a change to or from summer time.
  const guess = wallClock - offsetAt(wallClock);
  const time = Number.isNaN(guess) ? guess : wallClock - offsetAt(guess);
  return Number.isNaN(time) ? undefined : new Date(time);
}

function readAsUtc(text: string): number {
  return DATE.test(text) ? Date.parse(text.replace(DATE, '$1-$2-$3T$5:$6:$7Z')) : NaN;
}

function clockIn(timeZone: string | undefined): Intl.DateTimeFormat {
  // Swedish writes a time from the year down to the second, which is SIP2's order.
  const clock =
    clocks.get(timeZone) ??
    new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
  clocks.set(timeZone, clock);
  return clock;
}
