import { codeKey } from '../../support/text.js';
import { exportDeleted, exportIncremental } from '../export-jobs.js';
import { matchingJob } from '../matching-job.js';
import type { Job } from './job.js';
import { sequenceOf } from './sequence.js';

/** Records come in, are matched, and go out, in this order. */
const COLLECTION_JOBS: Job[] = [matchingJob, exportIncremental, exportDeleted];

export const JOBS: readonly Job[] = [
  ...COLLECTION_JOBS,
  sequenceOf(COLLECTION_JOBS, {
    name: 'collection-sequence',
    legacyNames: ['AccessionToDataExportJobsInSequence'],
  }),
];

/** By our name for it, or by SCSB's. */
export function findJob(name: string): Job | undefined {
  const isNamed = (candidate: string): boolean => codeKey(candidate) === codeKey(name);
  return (
    JOBS.find((job) => isNamed(job.name)) ?? JOBS.find((job) => job.legacyNames?.some(isNamed))
  );
}
