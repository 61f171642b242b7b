import type { ByteSource } from '../support/byte-source.js';
import { decodeText, encodingOfXml, UNDECODABLE } from '../support/text-decoding.js';
import { MalformedXml, parseElement } from './element-parser.js';
import { fromMarcXmlRecord } from './marcxml-format.js';
import type { PartnerRecord, RecordFormat } from './partner-record.js';
import { countLineBreaks, type Piece, RecordSplitter } from './record-splitter.js';
import { fromBibRecord } from './scsb-format.js';

export interface Position {
  /** Counts entries from 1, broken ones included. */
  ordinal: number;
  /** Where a record starts or, in a broken one, where the fault is. */
  line: number;
}

export type RecordEntry = {
  format: RecordFormat;
  position: Position;
  /** How many characters of XML were parsed for it. */
  length: number;
} & ({ kind: 'record'; record: PartnerRecord } | { kind: 'broken'; reason: string });

export interface ReadOptions {
  /** Refuses gzip data that unpacks to more than this. */
  maxUnpackedBytes?: number;
  /** Passes over this many entries without parsing them. */
  skip?: number;
}

/**
 * Streams the records of MARCXML or SCSB XML, whichever the content turns out to be. A broken record
 * is an entry like any other. An `InputError` means that the input as a whole is refused: a DOCTYPE,
 * an unknown format or encoding (all before the first entry), or damaged or oversized gzip data.
 *
 * Values are slices of the text around them, and keep about 64 kB of it alive: to stay in flat
 * memory, do not collect them across a large file.
 */
export async function* readRecords(
  source: ByteSource | string,
  { maxUnpackedBytes, skip = 0 }: ReadOptions = {},
): AsyncGenerator<RecordEntry> {
  const splitter = new RecordSplitter();
  let ordinal = 0;
  function* entriesOf(pieces: Iterable<Piece>) {
    for (const piece of pieces) if (++ordinal > skip) yield entryOf(piece, ordinal);
  }

  const options = { maxUnpackedBytes, allowTruncated: true, declaredEncoding: encodingOfXml };
  let afterReturn = false;
  for await (const text of decodeText(source, options)) {
    if (text === '') continue;
    const rest = afterReturn && text.startsWith('\n') ? text.slice(1) : text;
    afterReturn = text.endsWith('\r');
    yield* entriesOf(splitter.write(rest.includes('\r') ? rest.replace(/\r\n?/g, '\n') : rest));
  }
  yield* entriesOf(splitter.end());
}

function entryOf(piece: Piece, ordinal: number): RecordEntry {
  const { format, line } = piece;
  const length = 'xml' in piece ? piece.xml.length : 0;
  const broken = (reason: string, linesIn = 0): RecordEntry => ({
    kind: 'broken',
    format,
    position: { ordinal, line: line + linesIn },
    length,
    reason,
  });
  if ('problem' in piece) return broken(piece.problem);

  try {
    const element = parseElement(piece.xml);
    const record = element.marc ? fromMarcXmlRecord(element.marc) : fromBibRecord(element);
    return { kind: 'record', format, position: { ordinal, line }, length, record };
  } catch (error) {
    if (!(error instanceof MalformedXml)) throw error;
    const cause = commonCause(piece.xml);
    if (!cause) return broken(error.message, error.line - 1);
    return broken(cause.reason, countLineBreaks(piece.xml.slice(0, cause.at)));
  }
}

/** The two commonest faults, which the parser names poorly or notices far from where they are. */
function commonCause(xml: string): { reason: string; at: number } | null {
  // XML does not allow the mark, so a record that holds one never parses.
  const undecodable = xml.indexOf(UNDECODABLE);
  if (undecodable >= 0) {
    const reason =
      'Some bytes are not valid in the encoding of the input (UTF-8, unless its XML declaration names another)';
    return { reason, at: undecodable };
  }
  // An ampersand may stand alone in a comment or in CDATA.
  const ampersand = xml.includes('<!') ? -1 : xml.search(/&(?!#?\w+;)/);
  return ampersand < 0 ? null : { reason: 'Malformed XML: write & as &amp;', at: ampersand };
}
