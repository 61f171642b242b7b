import { opendir, rm, stat } from 'node:fs/promises';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { REQUEST_EVENTS } from '../../circulation/timeline.js';
import { politeTransaction } from '../../collection/import/polite-transaction.js';
import type { Runtime } from '../../consortium/runtime.js';
import { BulkRequest } from '../../db/entities/bulk.js';
import { DeletedRecord } from '../../db/entities/jobs.js';
import { Request } from '../../db/entities/requests.js';
import type { Listing } from '../../db/paging.js';
import type { Transaction } from '../../db/session.js';
import { daysAgo } from '../../support/calendar.js';
import { batchesOf } from '../../workflow/batches.js';
import { MAIL } from '../../workflow/mail.js';
import { defineJob, type RunContext } from '../scheduler/job.js';
import { numberParameter } from '../scheduler/parameters.js';
import { deleteRows } from './old-rows.js';
import { type Place, redact } from './redact.js';
import { IDLE_SINCE, REQUEST_TASKS } from './request-traces.js';

const itself = (table: string, key: string) => ({ table, key, subject: key });

const PLACES_OF_A_REQUEST: Place[] = [
  {
    ...itself('request_item_t', 'REQUEST_ID'),
    columns: {
      PATRON_EMAIL: 'whole',
      EMAIL_ID: 'whole',
      NOTES: 'notes',
      DETAILS: 'json',
      PROGRESS: 'json',
    },
  },
  {
    table: 'event_t',
    key: 'EVENT_ID',
    subject: 'SUBJECT_ID',
    only: ['TOPIC = ?', REQUEST_EVENTS.name],
    columns: { DATA: 'json' },
  },
  {
    table: 'outbox_t',
    key: 'TASK_ID',
    subject: 'SUBJECT_ID',
    only: ['KIND IN (?)', REQUEST_TASKS],
    columns: { PAYLOAD: 'json', VERDICT: 'json', PROBLEM: 'text' },
  },
];

const PLACES_OF_A_BULK_REQUEST: Place[] = [
  {
    ...itself('bulk_request_item_t', 'BULK_REQUEST_ID'),
    columns: { REPORT_EMAIL: 'whole', EMAIL_ID: 'whole', NOTES: 'notes' },
  },
  {
    table: 'bulk_request_row_t',
    key: 'ROW_ID',
    subject: 'BULK_REQUEST_ID',
    columns: { REASON: 'text' },
  },
];

/** SCSB logs the whole of a deleted request. */
const PLACES_OF_A_DELETION: Place[] = [
  { ...itself('deleted_records_t', 'DELETED_RECORDS_ID'), columns: { RECORDS_LOG: 'text' } },
];

/** Returns how many of the listed rows had an address in any of the places. */
async function purge<Row extends { id: number }>(
  { db }: Runtime,
  { dryRun, signal, progress }: RunContext,
  listing: Listing<Row>,
  places: Place[],
  afterwards?: (tx: Transaction, ids: number[]) => Promise<void>,
): Promise<number> {
  let [done, purged] = [0, 0];
  for await (const rows of batchesOf(db, listing, signal)) {
    const ids = rows.map(({ id }) => id);
    purged += await politeTransaction(db, async (tx) => {
      const touched = [];
      for (const place of places) touched.push(...(await redact(tx, place, ids, dryRun)));
      if (!dryRun) await afterwards?.(tx, ids);
      return new Set(touched).size;
    });
    progress({ done: (done += rows.length), stage: `Reading ${places[0]?.table}` });
  }
  return purged;
}

/** Nothing more can be written about a refiled request that has no task, so it is not read again. */
async function markPurged(tx: Transaction, ids: number[]): Promise<void> {
  await tx.run(
    `UPDATE request_item_t SET IS_EMAIL_PURGED = 1 WHERE REQUEST_ID IN (?) AND REQUEST_STATUS_ID + 0 = ?
     AND NOT EXISTS (SELECT 1 FROM outbox_t WHERE KIND IN (?) AND SUBJECT_ID = REQUEST_ID)`,
    [ids, tx.codes.requestStatus.idOf('REFILED'), REQUEST_TASKS],
  );
}

function purgeRequests(runtime: Runtime, run: RunContext, kind: 'edd' | 'physical', before: Date) {
  const eddId = runtime.db.codes.requestType.idOf('EDD');
  const listing: Listing<Request> = {
    entity: Request,
    from: 'request_item_t t',
    key: 't.REQUEST_ID',
    where: [
      ['t.IS_EMAIL_PURGED = 0'],
      [`t.REQUEST_TYPE_ID + 0 ${kind === 'edd' ? '=' : '<>'} ?`, eddId],
      [`${IDLE_SINCE} <= ?`, before],
    ],
  };
  return purge(runtime, run, listing, PLACES_OF_A_REQUEST, markPurged);
}

async function deleteMailFiles(folder: string, { dryRun, signal }: RunContext, before: Date) {
  if (!existsSync(folder)) return 0;
  let count = 0;
  for await (const entry of await opendir(folder)) {
    signal.throwIfAborted();
    const path = join(folder, entry.name);
    // A draft may be renamed at any moment.
    const stats = /\.(eml|tmp)$/.test(entry.name) && (await stat(path).catch(() => null));
    if (!stats || !stats.isFile() || stats.mtime > before) continue;
    if (!dryRun) await rm(path, { force: true });
    count++;
  }
  return count;
}

export const purgeEmails = defineJob({
  name: 'purge-emails',
  description:
    "Takes patrons' email addresses out of idle requests, whatever their status, and out of all that was written about them.",
  schedule: '0 3 * * *',
  legacyNames: ['PurgeEmailAddress'],
  parameters: {
    physicalDays: numberParameter(
      90,
      'Days for which a retrieval, recall or bulk request must have been idle.',
    ),
    eddDays: numberParameter(60, 'Days for which an EDD request must have been idle.'),
  },
  async run(runtime, run) {
    const { db, clock, folders } = runtime;
    const { physicalDays, eddDays } = run.parameters;
    const physical = daysAgo(clock, physicalDays);
    // Mail and log entries do not say which kind of request they are about.
    const stricter = daysAgo(clock, Math.min(physicalDays, eddDays));
    const bulkRequests: Listing<BulkRequest> = {
      entity: BulkRequest,
      from: 'bulk_request_item_t t',
      key: 't.BULK_REQUEST_ID',
      where: [[`${IDLE_SINCE} <= ?`, physical]],
    };
    const deletions: Listing<DeletedRecord> = {
      entity: DeletedRecord,
      from: 'deleted_records_t t',
      key: 't.DELETED_RECORDS_ID',
      where: [["t.RECORDS_TABLE = 'request_item_t' AND t.RECORDS_LOG LIKE '%@%'"]],
    };
    return {
      eddRequests: await purgeRequests(runtime, run, 'edd', daysAgo(clock, eddDays)),
      physicalRequests: await purgeRequests(runtime, run, 'physical', physical),
      bulkRequests: await purge(runtime, run, bulkRequests, PLACES_OF_A_BULK_REQUEST),
      deletedRecords: await purge(runtime, run, deletions, PLACES_OF_A_DELETION),
      undeliverableMails: await deleteRows(db, run, {
        table: 'outbox_t',
        key: 'TASK_ID',
        where: [
          'KIND = ? AND FLAGGED = 1 AND LEASE IS NULL AND CREATED_DATE <= ?',
          MAIL.name,
          stricter,
        ],
      }),
      mailFiles: await deleteMailFiles(folders.mail, run, stricter),
    };
  },
});
