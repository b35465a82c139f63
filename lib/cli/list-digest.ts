// The ways in which a list spells a digest.
import type { ByteString } from './names.js';

/** 18 bytes. Anything shorter with no padding is more likely a word. */
const SHORTEST_UNPADDED = 24;

/** Base32, and hex with a typing error, are valid base64 too. */
const looksLikeBase64 = (text: ByteString): boolean =>
  text.endsWith('=') ||
  (text.length >= SHORTEST_UNPADDED &&
    /[a-z]/.test(text) &&
    /[A-Z]/.test(text) &&
    8 * text.replace(/[0-9a-f]/gi, '').length >= text.length);

/** A digest that was read, as lower-case hex. */
export interface ListedDigest {
  readonly digest: string;
  readonly isBase64: boolean;
}

/** As in `cksum`, base64 must be just as an encoder writes it. */
export function readDigest(text: ByteString): ListedDigest | undefined {
  if (/^[0-9a-f]*$/i.test(text)) return { digest: text.toLowerCase(), isBase64: false };
  const bytes = Buffer.from(text, 'base64');
  if (bytes.toString('base64') !== text || !looksLikeBase64(text)) return undefined;
  return { digest: bytes.toString('hex'), isBase64: true };
}
