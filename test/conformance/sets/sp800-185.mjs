// NIST's example values for cSHAKE, KMAC, TupleHash and ParallelHash.
import { hash } from 'sha3-native';
import { fromHex } from '../bits.mjs';

export const files = /\/sp800-185-samples\.json$/;

export function run({ text }, tally) {
  for (const [index, sample] of JSON.parse(text).entries()) {
    const { algorithm, message, tuple, key, functionName, outputBytes, output, ...others } = sample;
    const compute = () =>
      hash(algorithm, tuple?.map(fromHex) ?? fromHex(message), {
        ...others,
        ...(key !== undefined && { key: fromHex(key) }),
        ...(functionName !== undefined && { name: functionName }),
        length: outputBytes,
        encoding: 'hex',
      });
    tally.check(`case ${index}, ${algorithm}`, compute, output);
  }
}
