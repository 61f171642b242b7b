import { z } from 'zod';
import { callOverHttp, type HttpCall, type HttpReply } from './http.js';
import { PartnerOutage } from './partner.js';
import { httpUrl } from './setting-types.js';

export const clientCredentialsSettings = z.strictObject({
  tokenUrl: httpUrl,
  clientId: z.string().min(1),
  clientSecret: z.string().min(1),
});

export type ClientCredentialsSettings = z.output<typeof clientCredentialsSettings>;

const grant = z.object({
  access_token: z.string().regex(/^[!-~]+$/),
  expires_in: z.coerce.number().positive().catch(Infinity),
});

/** A token is renewed after this much of its life, so that it does not lapse on its way. */
const USABLE_SHARE = 0.9;

interface Token {
  value: string;
  renewAt: number;
}

/** Makes HTTP calls with an OAuth 2 client-credentials token, which all of them share. */
export class ClientCredentials {
  #token: Token | undefined;
  #fetching: Promise<Token> | undefined;

  constructor(
    private readonly settings: ClientCredentialsSettings,
    private readonly timeoutMs: number,
  ) {}

  /** As `callOverHttp`. A call that meets 401 was not acted on, and is made again with a new token. */
  async call(call: HttpCall): Promise<HttpReply> {
    const reply = await this.#attempt(call);
    return reply.status === 401 ? this.#attempt(call) : reply;
  }

  async #attempt(call: HttpCall): Promise<HttpReply> {
    const token = await this.#tokenFor(call);
    const headers = { ...call.headers, authorization: `Bearer ${token.value}` };
    const reply = await callOverHttp({ ...call, headers });
    // Another call may have replaced the token by now.
    if (reply.status === 401 && this.#token === token) this.#token = undefined;
    return reply;
  }

  #tokenFor({ partner, deadline }: HttpCall): Promise<Token> {
    if (this.#token && Date.now() < this.#token.renewAt) return Promise.resolve(this.#token);
    const subject = `${partner}'s token service`;
    this.#fetching ??= this.#fetch(subject).finally(() => (this.#fetching = undefined));
    const fetching = this.#fetching;

    // The fetch is shared, so a caller who runs out of time stops waiting without ending it.
    return new Promise((resolve, reject) => {
      const giveUp = () => reject(new PartnerOutage(`${subject} did not answer in time.`));
      if (deadline.aborted) giveUp();
      deadline.addEventListener('abort', giveUp);
      fetching.finally(() => deadline.removeEventListener('abort', giveUp)).then(resolve, reject);
    });
  }

  async #fetch(partner: string): Promise<Token> {
    const { tokenUrl, clientId, clientSecret } = this.settings;
    const askedAt = Date.now();
    const reply = await callOverHttp({
      partner,
      url: tokenUrl,
      headers: {
        authorization: `Basic ${Buffer.from(`${clientId}:${clientSecret}`).toString('base64')}`,
        'content-type': 'application/x-www-form-urlencoded',
      },
      body: 'grant_type=client_credentials',
      repeatable: true,
      deadline: AbortSignal.timeout(this.timeoutMs),
    });
    const granted = grant.safeParse(reply.json()).data;
    if (!reply.ok || !granted) throw reply.noVerdict();
    const renewAt = askedAt + granted.expires_in * 1000 * USABLE_SHARE;
    this.#token = { value: granted.access_token, renewAt };
    return this.#token;
  }
}
