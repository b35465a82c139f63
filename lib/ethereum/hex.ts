// Reads `0x…`. The digits may be a key, so none of them decides a branch or an index.
import { typeError } from '../core/extend.js';

/** A digit's value, or a negative number for any other character. */
function valueOf(code: number): number {
  const letter = code | 32;
  const isDigit = ((47 - code) & (code - 58)) >> 31;
  const isLetter = ((96 - letter) & (letter - 103)) >> 31;
  return (isDigit & (code - 48)) | (isLetter & (letter - 87)) | ~(isDigit | isLetter);
}

/** Writes the bytes of the even number of digits from `i` on. False if any is no digit. */
export function readHex(text: string, i: number, target: Uint8Array, at: number): boolean {
  let seen = 0;
  for (; i < text.length; i += 2)
    seen |= target[at++] = (valueOf(text.charCodeAt(i)) << 4) | valueOf(text.charCodeAt(i + 1));
  return seen >= 0;
}

export function fromHex(text: string): Uint8Array {
  if (text.startsWith('0x') && text.length % 2 === 0) {
    const bytes = new Uint8Array(text.length / 2 - 1);
    if (readHex(text, 2, bytes, 0)) return bytes;
  }
  throw typeError(
    'ERR_SHA3_MALFORMED_INPUT',
    'A string must be "0x" and an even number of hex digits. ' +
      'To hash text, pass new TextEncoder().encode(text).',
  );
}
