import type { Verdict } from '../partner.js';

export interface Mail {
  /** Stable across attempts, so that a repeat carries the same Message-ID. */
  id: string;
  to: string[];
  subject: string;
  text: string;
  attachments?: { fileName: string; contentType: string; text: string }[];
}

export interface Mailer {
  /** Refused when the server rejects the mail for good; throws when it is worth another try. */
  send(mail: Mail): Promise<Verdict>;
  close(): void;
}
