import iconv from 'iconv-lite';

const PROTOCOL_CHARACTERS = '09AZaz+-|\r';

/** Framing and checksums work on bytes, so the protocol's own characters must be ASCII. */
export function isUsableCharset(charset: string): boolean {
  return (
    iconv.encodingExists(charset) &&
    iconv.encode(PROTOCOL_CHARACTERS, charset).toString('latin1') === PROTOCOL_CHARACTERS
  );
}

export function canEncode(text: string, charset: string): boolean {
  return iconv.decode(iconv.encode(text, charset), charset) === text;
}

/** Keeps what the character set can write, drops the accents that it cannot, and else writes `?`. */
export function approximate(text: string, charset: string): string {
  const composed = text.normalize('NFC');
  if (canEncode(composed, charset)) return composed;
  return composed.replace(/[^ -~]/gu, (character) => {
    const bare = character.normalize('NFD').replace(/\p{M}/gu, '');
    return [character, bare].find((form) => canEncode(form, charset)) ?? '?';
  });
}
