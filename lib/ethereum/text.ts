// Writes `0x…` strings. They are cut from the text of several, which is cheaper than making each.
import { allocateResult, encode, type OwnBuffer } from '../core/extend.js';

/** A string keeps the text that it was cut from alive, so that is never long. */
const CUT_TOGETHER = 32;
const LONGEST = 66;
let characters: OwnBuffer | undefined;

/**
 * `count` strings of `0x` and `digits` more characters, which `spell` writes at `at`. It must not
 * run any of the caller's code, since all calls share the place.
 */
export function prefixedStrings(
  count: number,
  digits: number,
  spell: (target: Uint8Array, at: number, index: number) => void,
): `0x${string}`[] {
  const target = (characters ??= allocateResult(CUT_TOGETHER * LONGEST));
  const width = 2 + digits;
  const strings = new Array<`0x${string}`>(count);
  for (let first = 0; first < count; first += CUT_TOGETHER) {
    const taken = Math.min(CUT_TOGETHER, count - first);
    for (let i = 0; i < taken; i++) {
      target[i * width] = 0x30;
      target[i * width + 1] = 0x78;
      spell(target, i * width + 2, first + i);
    }
    const text = encode(target, 'latin1', 0, taken * width);
    for (let i = 0; i < taken; i++)
      strings[first + i] = text.slice(i * width, (i + 1) * width) as `0x${string}`;
  }
  target.fill(0, 0, Math.min(count, CUT_TOGETHER) * width);
  return strings;
}

/** Arithmetic, because a digest can be a secret and so may not index a table. */
const digitOf = (nibble: number): number => nibble + 48 + (((9 - nibble) >> 8) & 39);

/** The hex of each 32 bytes. */
export function digestsToHex(digests: Uint8Array): `0x${string}`[] {
  return prefixedStrings(digests.length / 32, 64, (target, at, index) => {
    for (let i = 0; i < 32; i++) {
      const byte = digests[32 * index + i];
      target[at + 2 * i] = digitOf(byte >> 4);
      target[at + 2 * i + 1] = digitOf(byte & 15);
    }
  });
}
