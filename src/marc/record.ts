export interface ControlField {
  tag: string;
  value: string;
}

export interface Subfield {
  code: string;
  value: string;
}

export interface DataField {
  tag: string;
  ind1: string;
  ind2: string;
  subfields: Subfield[];
}

/** A MARC 21 record, with fields in their original order and values untrimmed. */
export interface MarcRecord {
  /** Empty when there is none, as is usual for holdings. */
  leader: string;
  controlFields: ControlField[];
  dataFields: DataField[];
}

export function recordOf(dataFields: DataField[]): MarcRecord {
  return { leader: '', controlFields: [], dataFields };
}

/** Trimmed, or null when nothing is left. */
export function nonBlank(text: string | null | undefined): string | null {
  return text?.trim() || null;
}

/** The trimmed value of a control field; null when it is absent or blank. */
export function controlValue(record: MarcRecord, tag: string): string | null {
  return nonBlank(record.controlFields.find((field) => field.tag === tag)?.value);
}

export function fieldsOf(record: MarcRecord, ...tags: string[]): DataField[] {
  return record.dataFields.filter((field) => tags.includes(field.tag));
}

/** MARC has no line breaks: those in a value were put there by whatever indented the XML. */
function oneLine(value: string): string {
  if (!value.includes('\n')) return value.trim();
  const lines = value.split('\n').map((line) => line.trim());
  return lines.filter(Boolean).join(' ');
}

/** The first such subfield, trimmed: null when it is absent, `''` when it is there but empty. */
export function subfieldOf(field: DataField | undefined, code: string): string | null {
  return field?.subfields.find((subfield) => subfield.code === code)?.value.trim() ?? null;
}

/** Every non-blank value, on one line, in record order: `valuesOf(record, ['245', '246'], 'ab')`. */
export function valuesOf(record: MarcRecord, tags: readonly string[], codes: string): string[] {
  const values = [];
  for (const field of record.dataFields) {
    if (!tags.includes(field.tag)) continue;
    for (const { code, value } of field.subfields) {
      const text = code.length === 1 && codes.includes(code) && oneLine(value);
      if (text) values.push(text);
    }
  }
  return values;
}
