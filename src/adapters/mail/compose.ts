import type { SendMailOptions } from 'nodemailer';
import { isMailAddress, sha256 } from '../../support/text.js';
import type { Refused } from '../partner.js';
import type { Mail } from './mailer.js';

export interface Sender {
  name: string;
  address: string;
}

export function refuseRecipients({ to }: Mail): Refused | undefined {
  if (to.length === 0) return { accepted: false, message: 'The mail has no recipient' };
  if (to.every(isMailAddress)) return undefined;
  return { accepted: false, message: 'A recipient is not a valid email address' };
}

/** The id in a form that is safe in a file name and a Message-ID. Different ids stay different. */
export function safeId({ id }: Mail): string {
  if (/^[\w-]+(\.[\w-]+)*$/.test(id) && id.length <= 100) return id;
  const digest = sha256(id).slice(0, 12);
  return `${id.slice(0, 80).replace(/[^\w-]/g, '-')}-${digest}`;
}

const oneLine = (text: string) => text.replace(/\p{Cc}+/gu, ' ');

export function compose(mail: Mail, from: Sender): SendMailOptions {
  return {
    messageId: `<${safeId(mail)}@${from.address.split('@')[1]}>`,
    from,
    to: mail.to.map((address) => ({ name: '', address })),
    subject: oneLine(mail.subject),
    text: mail.text,
    attachments: mail.attachments?.map(({ fileName, contentType, text }) => ({
      filename: oneLine(fileName),
      contentType: oneLine(contentType),
      content: text,
    })),
    // Keeps out-of-office replies away (RFC 3834).
    headers: { 'Auto-Submitted': 'auto-generated' },
  };
}
