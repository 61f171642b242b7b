import type { Refused, Verdict } from '../partner.js';

export const UNKNOWN_PATRON = 'The patron is not on file in the ILS.';
export const BLOCKED_PATRON = 'The patron is blocked in the ILS.';

/** An identifier that would arrive as a different one, or as several fields. */
export class UnsendableIdentifier extends Error {}

/** Such an identifier is nothing that the ILS could know, so it gets an answer and not a retry. */
export function ifUnsendable<Result>(answer: (reason: string) => Result) {
  return (error: unknown): Result => {
    if (error instanceof UnsendableIdentifier) return answer(error.message);
    throw error;
  };
}

/** Hides the patron's barcode: an ILS may quote it, and its words are shown to other partners. */
export async function verdictFor<Details>(
  patronBarcode: string,
  attempt: Promise<Verdict<Details>>,
): Promise<Verdict<Details>> {
  const verdict = await attempt.catch(
    ifUnsendable((message): Refused => ({ accepted: false, message })),
  );
  if (patronBarcode === '') return verdict;
  return { ...verdict, message: verdict.message.replaceAll(patronBarcode, '[patron]') };
}
