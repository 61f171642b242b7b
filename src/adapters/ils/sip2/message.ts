/** A SIP2 message is a two-digit code, fixed fields, and variable fields such as `ABvalue|`. */

const MAX_FIELD_LENGTH = 255;
/** SIP2 has no escaping: one of these in a value would begin another field or message. */
const STRUCTURAL = /[|\p{Cc}]/gu;

/** The bytes received are not the SIP2 message that was due. The message quotes none of them. */
export class Sip2FormatError extends Error {
  override name = 'Sip2FormatError';
}

/** Values by field id, in the order of writing. A list repeats the field; `undefined` omits it. */
export type Fields = Record<string, string | string[] | undefined>;

export function fitsField(value: string): boolean {
  return value.length <= MAX_FIELD_LENGTH && value.search(STRUCTURAL) === -1;
}

/** Makes free text safe as a field's value. Identifiers are never altered: see `fitsField`. */
export function asFieldText(text: string): string {
  return text
    .replace(STRUCTURAL, ' ')
    .slice(0, MAX_FIELD_LENGTH)
    .replace(/\p{Cs}/gu, '');
}

export function writeFields(fields: Fields): string {
  return Object.entries(fields)
    .flatMap(([id, values = []]) => [values].flat().map((value) => `${id}${value}|`))
    .join('');
}

export class Sip2Message {
  readonly code: string;
  /** The fixed fields, which may hold any character and so are cut by width. */
  readonly fixed: string;
  /** The variable fields in order, each still beginning with its id. */
  readonly fields: string[];

  constructor(text: string, fixedWidth: number) {
    this.code = text.slice(0, 2);
    this.fixed = text.slice(2, 2 + fixedWidth);
    if (this.fixed.length < fixedWidth) throw new Sip2FormatError('a message that is cut short');
    this.fields = text
      .slice(2 + fixedWidth)
      .split('|')
      .filter((field) => field.length >= 2);
  }

  all(id: string): string[] {
    return this.fields
      .filter((field) => field.startsWith(id))
      .map((field) => field.slice(2).trim());
  }

  /** The first value that is not blank. */
  get(id: string): string | undefined {
    return this.all(id).find((value) => value !== '');
  }
}
