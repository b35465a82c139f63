import fc from 'fast-check';
import { noise } from './bytes.mjs';

const seed = Number(process.env.SHA3_TEST_SEED ?? 202);

/** Checks a property on seeded cases. SHA3_TEST_SEED picks others. */
export function forAll(arbitraries, holds, numRuns = 150) {
  return fc.assert(
    fc.asyncProperty(fc.record(arbitraries), async (values) => void (await holds(values))),
    { seed, numRuns },
  );
}

/** Bytes that start anywhere within a word. */
export const bytesOfLength = (length) =>
  fc
    .tuple(length, fc.nat(7), fc.nat(99))
    .map(([size, offset, variant]) => noise(size + offset, variant).subarray(offset));

export const bytesUpTo = (most) => bytesOfLength(fc.nat(most));

/** Cuts `data` into pieces of the given sizes, and then the rest. */
export function split(data, sizes) {
  let at = 0;
  return [...sizes.map((size) => data.subarray(at, (at += size))), data.subarray(at)];
}
