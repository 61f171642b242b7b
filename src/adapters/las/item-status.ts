import type { LasItemStatus, ShelfStanding } from './las.js';
import type { LasSettings } from './settings.js';

const WORK_ORDERS: [RegExp, LasItemStatus['workOrder']][] = [
  [/\bRET\b/, 'retrieval'],
  [/\bEDD\b/, 'edd'],
  [/\bREFILE\b/, 'refile'],
  [/\bPW[DI]\b/, 'withdrawal'],
];

export function readItemStatus(
  text: string,
  customerCode: string,
  settings: LasSettings,
): LasItemStatus {
  const name = nameOf(text);
  const lists: [ShelfStanding, string[]][] = [
    ['firstScan', settings.firstScanStatuses],
    ['available', settings.availableStatuses],
    ['notOnFile', settings.notOnFileStatuses],
    ['out', settings.outStatuses],
  ];
  const standing = lists.find(([, list]) => list.some((entry) => nameOf(entry) === name))?.[0];
  return {
    text,
    standing: standing ?? 'out',
    recognized: standing !== undefined,
    customerCode: customerCode || null,
    workOrder: WORK_ORDERS.find(([pattern]) => pattern.test(name))?.[1] ?? null,
    destination: /:.*\bTo\s+(\S+)$/i.exec(text)?.[1] ?? null,
  };
}

/** The part before the work order. It is compared whole: as a prefix, `IN` would match `INVALID`. */
function nameOf(status: string): string {
  return status.replace(/:.*/s, '').trim().replace(/\s+/g, ' ').toUpperCase();
}
