import type { IncomingMessage } from 'node:http';
import { parse, serialize } from 'cookie';

export const SESSION_COOKIE = 'shelfbus_session';

/** The gateway as browsers see it: its origin and its cookies. */
export class Site {
  readonly #isSecure: boolean;

  constructor(private readonly publicUrl: string | undefined) {
    this.#isSecure = publicUrl?.startsWith('https:') ?? false;
  }

  /**
   * Whether a browser made this call for a page of another origin. SameSite alone would let in a
   * neighbouring host of the same university. Other clients send neither header, and hold no
   * cookie but their own.
   */
  isForeign({ headers }: IncomingMessage): boolean {
    const { origin, host, 'sec-fetch-site': site = 'none' } = headers;
    if (site !== 'same-origin' && site !== 'none') return true;
    if (origin === undefined) return false;
    if (this.publicUrl) return origin !== this.publicUrl;
    return origin !== `http://${host}` && origin !== `https://${host}`;
  }

  readCookie({ headers }: IncomingMessage, name: string): string | undefined {
    return parse(headers.cookie ?? '')[this.#fullName(name)] || undefined;
  }

  /** A `Set-Cookie` value. Lax, since the way back from an identity provider starts elsewhere. */
  cookie(name: string, value: string, maxAgeSeconds: number): string {
    return serialize(this.#fullName(name), value, {
      path: '/',
      httpOnly: true,
      sameSite: 'lax',
      secure: this.#isSecure,
      maxAge: maxAgeSeconds,
    });
  }

  expiredCookie(name: string): string {
    return this.cookie(name, '', 0);
  }

  /** Browsers let no other host, not even a sibling, set a cookie with this prefix. */
  #fullName(name: string): string {
    return this.#isSecure ? `__Host-${name}` : name;
  }
}
