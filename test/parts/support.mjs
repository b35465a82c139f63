import fc from 'fast-check';
import { Outline, Part } from 'sha3-native/parts';
import { noise } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';
import { LEAF } from './format.mjs';

const customization = fc.oneof(
  fc.constant(undefined),
  fc.constantFrom(1, 255, 256, LEAF - 3, LEAF, 2 * LEAF + 9).map((length) => noise(length, 'c')),
);
const length = fc.constantFrom(undefined, 20, 200);

/** An algorithm with its options, and the size of its leaves. */
export const schemes = fc.oneof(
  fc.record({
    name: fc.constantFrom('kt128', 'kt256'),
    options: fc.record({ customization, length }),
    leafSize: fc.constant(LEAF),
  }),
  fc
    .tuple(
      fc.constantFrom('parallelhash128', 'parallelhash256', 'parallelhashxof128'),
      fc.constantFrom(undefined, 1, 8, 32, 168, 1000),
      fc.record({ customization, length }),
    )
    .map(([name, blockSize, options]) => ({
      name,
      options: { ...options, blockSize },
      leafSize: blockSize ?? LEAF,
    })),
);

/** A place in a message, most often at or beside the start of a leaf. Read it with `toPlace`. */
export const places = (mostLeaves) =>
  fc.tuple(
    fc.oneof(fc.nat(2), fc.nat(mostLeaves)),
    fc.oneof(fc.constant(0), fc.integer({ min: -3, max: 3 }), fc.nat(LEAF)),
  );

export const toPlace = ([leaves, bytes], leafSize) =>
  Math.max(leaves * leafSize + (bytes % leafSize), 0);

export const reload = (part) => Part.importState(part.exportState());

/** The parts of `message` between the sorted `cuts`, as if it began at `offset`. */
export function partsOf(name, options, message, cuts, offset = 0) {
  return [0, ...cuts].map((start, i) =>
    new Part(name, { ...options, offset: offset + start }).update(message.subarray(start, cuts[i])),
  );
}

/** RFC 9861's pattern. */
export const pattern = (length) =>
  Buffer.alloc(
    length,
    Uint8Array.from({ length: 251 }, (_, i) => i),
  );

export async function* inChunks(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** A message, and its outline under a digest from elsewhere. */
export function outlined(name, options, size) {
  const message = noise(size);
  const saved = new Part(name, options).update(message).exportState();
  const digest = Buffer.from(references[name](message, options));
  return { message, saved, digest, outline: new Outline(name, saved, digest, options) };
}

/** All that a check gave out, and the error that ended it. */
export async function outcomeOf(checked) {
  const chunks = [];
  try {
    for await (const chunk of checked) chunks.push(chunk);
    return { bytes: Buffer.concat(chunks) };
  } catch (error) {
    return { bytes: Buffer.concat(chunks), error };
  }
}
