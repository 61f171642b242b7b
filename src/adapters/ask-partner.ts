import { PartnerOutage } from './partner.js';

export type Answer<Value> =
  | { reachable: true; value: Value; problem: null }
  | { reachable: false; value: null; problem: string };

/** Makes a read for someone who is waiting, and takes silence beyond `patienceMs` for an outage. */
export async function askPartner<Value>(
  read: () => Promise<Value>,
  patienceMs: number,
): Promise<Answer<Value>> {
  let timer: NodeJS.Timeout | undefined;
  const silence = new Promise<never>((_resolve, reject) => {
    const outage = new PartnerOutage(`No answer came within ${patienceMs / 1000} seconds.`);
    timer = setTimeout(reject, patienceMs, outage);
  });
  try {
    return { reachable: true, value: await Promise.race([read(), silence]), problem: null };
  } catch (error) {
    if (!(error instanceof PartnerOutage)) throw error;
    return { reachable: false, value: null, problem: error.message };
  } finally {
    clearTimeout(timer);
  }
}
