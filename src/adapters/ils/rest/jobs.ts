import { z } from 'zod';
import { PartnerOutage, UncertainOutcome, type Refused, type Verdict } from '../../partner.js';
import type { IlsCall, IlsReceipt } from '../ils.js';
import { id, type RestApi } from './api.js';
import { jobIdOf } from './findings.js';
import type { JobAction, JobNotes } from './job-notes.js';
import { findJob } from './lookups.js';
import { prepare } from './submissions.js';

/** The API has no error codes, so only its words can say that there was nothing to do. */
const NOTHING_TO_DO: Partial<Record<JobAction, RegExp>> = {
  cancelHold: /\bno (such |matching )?hold|\bhold( request)? (was )?not found|already cancell?ed/i,
  checkIn: /\bnot (checked out|on loan)|already checked in/i,
};

/** Starts the action's job, or takes up the one that an earlier try started, and sees it through. */
export async function runJob(
  api: RestApi,
  call: IlsCall,
  notes: JobNotes,
): Promise<Verdict<IlsReceipt>> {
  const refused = (await isUnderWay(api, notes)) ? undefined : await submit(api, call, notes);
  const verdict = refused ?? (await awaitJob(api, notes));
  if (verdict.accepted) return verdict;
  if (NOTHING_TO_DO[notes.action]?.test(verdict.message)) {
    return { accepted: true, message: verdict.message };
  }
  if (notes.attempt) await notes.cameToNothing('refused');
  return verdict;
}

async function isUnderWay(api: RestApi, notes: JobNotes): Promise<boolean> {
  if (notes.attempt?.acknowledged) return true;
  const jobId = await jobIdOf(api, notes);
  const job = jobId ? await findJob(api, jobId) : undefined;
  return Boolean(job?.started || job?.finished);
}

async function submit(api: RestApi, call: IlsCall, notes: JobNotes): Promise<Refused | undefined> {
  const submission = await prepare(api, call, notes);
  if ('accepted' in submission) return submission;

  // A hold's job is fetched by its tracking id; every other reply must name its own.
  const receipt: z.ZodType<{ jobId?: string }> =
    notes.action === 'placeHold' ? z.object({}) : z.object({ jobId: id });
  await notes.sending(submission);
  try {
    const reply = await api.post(submission.path, submission.body, receipt);
    if (!reply.accepted) return reply;
    await notes.acknowledged(reply.data.jobId);
    return undefined;
  } catch (error) {
    if (error instanceof PartnerOutage) await notes.cameToNothing('neverSent');
    throw error;
  }
}

async function awaitJob(api: RestApi, notes: JobNotes): Promise<Verdict<IlsReceipt>> {
  const job = await api.poll(async () => {
    const jobId = await jobIdOf(api, notes);
    if (!jobId) return undefined;
    if (jobId !== notes.attempt?.jobId) await notes.acknowledged(jobId);
    const found = await findJob(api, jobId);
    return found?.finished ? { ...found, jobId } : undefined;
  });
  if (!job) throw new UncertainOutcome('The ILS did not finish its job in time.');

  const notice = job.notices.findLast(({ text }) => text)?.text;
  if (!job.success)
    return { accepted: false, message: notice ?? 'The ILS refused, giving no reason.' };
  const message = notice ?? 'The ILS finished the job.';
  return { accepted: true, message, jobId: job.jobId, trackingId: notes.trackingId };
}
