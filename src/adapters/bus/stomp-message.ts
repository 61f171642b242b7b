import { type BusMessage, isDestinationName, type SendOptions } from './bus.js';

export type Headers = Record<string, string>;

export interface Frame {
  headers: Headers;
  body: Buffer;
}

/**
 * ActiveMQ moves a persistent message that expires to its dead-letter queue, where it stays for
 * good. So such a message's expiry is kept from the broker, and our consumers drop it instead.
 */
const OWN_EXPIRY = 'shelfbusExpires';

/** The broker acts on these or sets them. They are no part of a `BusMessage`. */
const PROTOCOL_HEADERS = new Set([
  OWN_EXPIRY,
  'ack',
  'amq-msg-type',
  'content-length',
  'destination',
  'expires',
  'message-id',
  'persistent',
  'priority',
  'receipt',
  'redelivered',
  'subscription',
  'timestamp',
  'transaction',
  'transformation',
]);

export function destinationOf(kind: 'queue' | 'topic', name: string): string {
  if (!isDestinationName(name)) {
    throw new TypeError(`${JSON.stringify(name)} cannot be the name of a ${kind}`);
  }
  return `/${kind}/${name}`;
}

export function encodeMessage(destination: string, text: string, options: SendOptions = {}): Frame {
  const headers: Headers = { ...options.headers };
  for (const [name, value] of Object.entries(headers)) {
    if (!name || PROTOCOL_HEADERS.has(name) || (name + value).includes('\0')) {
      throw new TypeError(`The header ${JSON.stringify(name)} is reserved, or holds a NUL`);
    }
  }
  headers.destination = destination;
  if (options.persistent) headers.persistent = 'true';
  if (options.expiresInMs !== undefined) {
    const expiresAt = Math.ceil(Date.now() + options.expiresInMs);
    headers[options.persistent ? OWN_EXPIRY : 'expires'] = String(expiresAt);
  }

  const escaped = asciiIfJson(text);
  const body = Buffer.from(escaped);
  // Java reads a message without a length as text, and one with a length as bytes. A NUL would end
  // the frame of a text early, and an emoji makes Java's `getText()` throw.
  if (/[\0\u{10000}-\u{10ffff}]/u.test(escaped)) headers['content-length'] = String(body.length);
  return { headers, body };
}

export function decodeMessage({ headers, body }: Frame): BusMessage {
  return {
    body: 'content-length' in headers ? body.toString() : decodeJavaText(body),
    headers: Object.fromEntries(
      Object.entries(headers).filter(([name]) => !PROTOCOL_HEADERS.has(name)),
    ),
  };
}

/** A received message, ready to be sent to its queue again with the expiry that it had. */
export function copyOf({ headers, body }: Frame): Frame {
  const { ack, subscription, redelivered, timestamp, 'message-id': id, ...kept } = headers;
  return { headers: kept, body };
}

export function hasExpired({ headers }: Frame): boolean {
  const expiresAt = Number(headers[OWN_EXPIRY] ?? headers.expires);
  return expiresAt > 0 && expiresAt <= Date.now();
}

/** The same JSON value, in a form that no character set can garble. */
function asciiIfJson(text: string): string {
  const escaped = text.replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return escaped !== text && isJson(text) ? escaped : text;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Java's texts arrive in its own UTF-8, which spells the two halves of an emoji separately. */
function decodeJavaText(body: Buffer): string {
  const text = body.toString();
  if (!text.includes('\ufffd')) return text;
  return body
    .toString('latin1')
    .split(/(\xed[\xa0-\xbf][\x80-\xbf])/)
    .map((piece, index) =>
      index % 2 === 0
        ? Buffer.from(piece, 'latin1').toString()
        : String.fromCharCode(
            0xd000 | ((piece.charCodeAt(1) & 0x3f) << 6) | (piece.charCodeAt(2) & 0x3f),
          ),
    )
    .join('');
}
