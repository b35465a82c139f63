// Bouncy Castle's values for Keccak[r=1024, c=576].
import { Digest } from 'sha3-native';
import { fromHex } from '../bits.mjs';
import { checkRepeated } from '../long-cases.mjs';

export const files = /\/keccak-288\.json$/;

export function run({ text, large }, tally) {
  for (const { unit, length, digest } of JSON.parse(text)) {
    checkRepeated(tally, {
      label: `${length} bytes`,
      hasher: new Digest('keccak-288'),
      unit: fromHex(unit),
      length,
      answer: digest,
      large,
    });
  }
}
