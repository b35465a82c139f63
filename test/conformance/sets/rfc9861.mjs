// RFC 9861's values for TurboSHAKE, KT128 and KT256.
import { hash } from 'sha3-native';
import { fromHex } from '../bits.mjs';
import { alsoInParts } from '../in-parts.mjs';

export const files = /\/rfc9861\.json$/;

const PATTERN = Uint8Array.from({ length: 251 }, (_, i) => i);

const toBytes = ({ hex, pattern }) =>
  pattern === undefined ? fromHex(hex) : Buffer.alloc(pattern, PATTERN);

export function run({ text }, tally) {
  for (const [index, vector] of JSON.parse(text).entries()) {
    const {
      algorithm,
      message,
      domain,
      customization,
      outputBytes: length,
      last = length,
    } = vector;
    const compute = () => {
      const options = customization ? { customization: toBytes(customization) } : { domain };
      const bytes = toBytes(message);
      const result = hash(algorithm, bytes, { ...options, length });
      return alsoInParts(result, algorithm, bytes, options).toString('hex', length - last);
    };
    tally.check(`case ${index}, ${algorithm}`, compute, vector.output);
  }
}
