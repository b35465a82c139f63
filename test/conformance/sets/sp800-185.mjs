// NIST's example values for cSHAKE, KMAC, TupleHash and ParallelHash.
import { hash } from 'sha3-native';
import { fromHex } from '../bits.mjs';
import { alsoInParts } from '../in-parts.mjs';

export const files = /\/sp800-185-samples\.json$/;

export function run({ text }, tally) {
  for (const [index, sample] of JSON.parse(text).entries()) {
    const { algorithm, message, tuple, key, functionName, outputBytes, output, ...others } = sample;
    const compute = () => {
      const input = tuple?.map(fromHex) ?? fromHex(message);
      const result = hash(algorithm, input, {
        ...others,
        ...(key !== undefined && { key: fromHex(key) }),
        ...(functionName !== undefined && { name: functionName }),
        length: outputBytes,
      });
      return alsoInParts(result, algorithm, input, others).toString('hex');
    };
    tally.check(`case ${index}, ${algorithm}`, compute, output);
  }
}
