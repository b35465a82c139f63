// Writes `0x…` strings. They are cut from the text of several, which is cheaper than making each.
import { allocateResult, encode, type OwnBuffer } from '../core/extend.js';

/** A string keeps the text that it was cut from alive, so that is never long. */
const CUT_TOGETHER = 32;
const LONGEST = 66;
/** The characters `0x`. */
const PREFIX = 0x3078;
let characters: OwnBuffer | undefined;
let view: DataView | undefined;

/**
 * `count` strings of `0x` and `digits` more characters, which `spell` writes at `at`. It must not
 * run any of the caller's code, since all calls share the place.
 */
export function prefixedStrings(
  count: number,
  digits: number,
  spell: (target: DataView, at: number, index: number) => void,
): `0x${string}`[] {
  const bytes = (characters ??= allocateResult(CUT_TOGETHER * LONGEST));
  const target = (view ??= new DataView(bytes.buffer, bytes.byteOffset));
  const width = 2 + digits;
  const strings = new Array<`0x${string}`>(count);
  for (let first = 0; first < count; first += CUT_TOGETHER) {
    const taken = Math.min(CUT_TOGETHER, count - first);
    for (let i = 0; i < taken; i++) {
      target.setUint16(i * width, PREFIX);
      spell(target, i * width + 2, first + i);
    }
    const text = encode(bytes, 'latin1', 0, taken * width);
    for (let i = 0; i < taken; i++)
      strings[first + i] = text.slice(i * width, (i + 1) * width) as `0x${string}`;
  }
  bytes.fill(0, 0, Math.min(count, CUT_TOGETHER) * width);
  return strings;
}

/** The four digits of two bytes. A digest can be a secret, and so may not index a table. */
function digitsOf(high: number, low: number): number {
  const spread = (high << 16) | low;
  const nibbles = ((spread << 4) | spread) & 0x0f0f0f0f;
  const letters = ((nibbles + 0x06060606) >> 4) & 0x01010101;
  return nibbles + 0x30303030 + 39 * letters;
}

/** The hex of each 32 bytes. */
export function digestsToHex(digests: Uint8Array): `0x${string}`[] {
  return prefixedStrings(digests.length / 32, 64, (target, at, index) => {
    for (let i = 0; i < 32; i += 2)
      target.setInt32(at + 2 * i, digitsOf(digests[32 * index + i], digests[32 * index + i + 1]));
  });
}
