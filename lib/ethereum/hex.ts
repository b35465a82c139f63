// Reads `0x…`. The digits may be a key, so none of them decides a branch or an index.
import { typeError } from '../core/extend.js';

const malformed = (): TypeError =>
  typeError(
    'ERR_SHA3_MALFORMED_INPUT',
    'A string must be "0x" and an even number of hex digits. ' +
      'To hash text, pass new TextEncoder().encode(text).',
  );

/** A digit's value, or a negative number for any other character. */
function valueOf(code: number): number {
  const letter = code | 32;
  const isDigit = ((47 - code) & (code - 58)) >> 31;
  const isLetter = ((96 - letter) & (letter - 103)) >> 31;
  return (isDigit & (code - 48)) | (isLetter & (letter - 87)) | ~(isDigit | isLetter);
}

export function fromHex(text: string): Uint8Array {
  if (!text.startsWith('0x') || text.length % 2 !== 0) throw malformed();
  const bytes = new Uint8Array(text.length / 2 - 1);
  let seen = 0;
  for (let i = 0; i < bytes.length; i++) {
    const byte = (valueOf(text.charCodeAt(2 * i + 2)) << 4) | valueOf(text.charCodeAt(2 * i + 3));
    bytes[i] = byte;
    seen |= byte;
  }
  if (seen < 0) throw malformed();
  return bytes;
}
