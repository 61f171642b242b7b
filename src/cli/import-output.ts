import type { ImportResult } from '../collection/import/import-files.js';
import type { FileProgress, Finding, ImportObserver } from '../collection/import/report.js';

const TERMINAL_INTERVAL_MS = 100;
const LOG_INTERVAL_MS = 5000;

const HINTS: Partial<Record<NonNullable<Finding['code']>, string>> = {
  MISSING_OWNER: 'give it with --owner',
  MISSING_CUSTOMER_CODE: 'give it with --customer-code',
};

const number = (value: number) => value.toLocaleString('en-US');
const count = (value: number, noun: string) => `${number(value)} ${noun}${value === 1 ? '' : 's'}`;

/** Findings go to standard output, so that they can be saved, and progress to standard error. */
export class ImportOutput implements ImportObserver {
  private lastProgressAt = -Infinity;
  private progressIsShowing = false;

  constructor() {
    // A reader that has seen enough, such as `head`, must not stop the import.
    process.stdout.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }

  finding({ kind, file, line, ordinal, bibId, item, code, message }: Finding): void {
    const subject = [
      ordinal && `record ${ordinal}${bibId ? ` (bib ${shortened(bibId)})` : ''}`,
      item && describeItem(item),
    ].filter(Boolean);
    const hint = code && HINTS[code];
    const parts = [
      `${file}:${line}`,
      subject.join(', '),
      kind,
      hint ? `${message}; ${hint}` : message,
    ];
    this.print(process.stdout, parts.filter(Boolean).join(': '));
  }

  resumed(file: string, records: number): void {
    this.print(process.stderr, `${file}: resuming after record ${number(records)}`);
  }

  progress({ file, records, fraction }: FileProgress): void {
    const { stderr } = process;
    const now = performance.now();
    if (now - this.lastProgressAt < (stderr.isTTY ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS)) return;
    this.lastProgressAt = now;
    const percent = fraction === null ? '' : ` (${Math.floor(fraction * 100)}%)`;
    const text = `${file}: ${count(records, 'record')}${percent}`;
    if (!stderr.isTTY) return this.print(stderr, text);
    // A line that wrapped could not be written over.
    stderr.write(`\r\x1b[K${harmless(text).slice(1 - stderr.columns)}`);
    this.progressIsShowing = true;
  }

  summary(result: ImportResult): void {
    for (const line of summaryOf(result)) this.print(process.stdout, line);
    for (const { file, reason } of result.unreadable) {
      this.print(process.stderr, `${file}: not imported: ${reason}`);
    }
  }

  private print(stream: NodeJS.WriteStream, line: string): void {
    if (this.progressIsShowing) process.stderr.write('\r\x1b[K');
    this.progressIsShowing = false;
    stream.write(`${harmless(line)}\n`);
  }
}

function summaryOf({ tally, statuses }: ImportResult): string[] {
  const rows = (bibs: number, holdings: number, items: number) =>
    `${count(bibs, 'bib')}, ${number(holdings)} holdings, ${count(items, 'item')}`;
  const lines = [
    `Read:       ${count(tally.records, 'record')}`,
    `Added:      ${rows(tally.bibsAdded, tally.holdingsAdded, tally.itemsAdded)}`,
    `Updated:    ${rows(tally.bibsUpdated, tally.holdingsUpdated, tally.itemsUpdated)}`,
    `Unchanged:  ${count(tally.recordsUnchanged, 'record')}`,
    `Rejected:   ${count(tally.recordsRejected, 'record')}, ${count(tally.itemsRejected, 'item')}`,
  ];
  if (tally.itemsIncomplete > 0) {
    const unplaced = tally.itemsWithoutLocation;
    const hint =
      unplaced > 0 ? `, ${number(unplaced)} without a location; give it with --location` : '';
    lines.push(`Incomplete: ${count(tally.itemsIncomplete, 'item')}${hint}`);
  }
  if (statuses) {
    const { rows, rowsRejected, itemsOut } = statuses;
    lines.push(
      `LAS list:   ${count(rows, 'row')}, ${number(rowsRejected)} rejected, ${count(itemsOut, 'item')} marked as out`,
    );
  }
  return lines;
}

function describeItem({ barcode, itemId }: NonNullable<Finding['item']>): string {
  return [barcode && `item ${shortened(barcode)}`, itemId && `item id ${shortened(itemId)}`]
    .filter(Boolean)
    .join(', ');
}

/** A value may have been rejected for its very length. */
function shortened(value: string): string {
  return value.length > 60 ? `${value.slice(0, 60)}…` : value;
}

/** Lines quote partners' files, which must not be able to steer a terminal or forge a line. */
function harmless(line: string): string {
  return line.replace(/\p{Cc}/gu, ' ');
}
