const day = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const minute = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
const second = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
const FORMATS = { day, minute, second };

/** A moment, in the reader's own time zone. */
export function Time({ at, to = 'minute' }: { at: string; to?: keyof typeof FORMATS }) {
  return (
    <time dateTime={at} style={{ whiteSpace: 'nowrap' }}>
      {FORMATS[to].format(new Date(at))}
    </time>
  );
}

/** `CALL_ILS` as "Call ILS". Unlike a table of labels, it copes with values added later. */
export function inWords(code: string): string {
  const words = code.charAt(0) + code.slice(1).toLowerCase().replaceAll('_', ' ');
  return words.replace(/\b(ils|las|edd|marc)\b/gi, (acronym) => acronym.toUpperCase());
}

export function countOf(count: number, noun: string): string {
  return `${count.toLocaleString()} ${noun}${count === 1 ? '' : 's'}`;
}

/** The parts that are known, on one line. */
export function joined(...parts: (string | null | undefined)[]): string {
  return parts.filter(Boolean).join(' · ');
}
