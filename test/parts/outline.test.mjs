import { createHash } from 'node:crypto';
import { cshake128 } from '@noble/hashes/sha3-addons.js';
import fc from 'fast-check';
import { Outline, Part } from 'sha3-native/parts';
import { expect, test } from 'vitest';
import { noise } from '../support/bytes.mjs';
import { forAll } from '../support/property.mjs';
import { fieldsOf, write } from './format.mjs';
import { inChunks, outcomeOf, outlined, places, schemes, toPlace } from './support.mjs';

const cases = {
  scheme: schemes,
  size: places(12),
  ends: fc.tuple(places(12), places(12)),
  chunkSize: fc.constantFrom(61, 1000, 8192, 20_000, 2 ** 20),
};

function prepare({ scheme: { name, options, leafSize }, size, ends }) {
  const { message, outline } = outlined(name, options, Math.max(toPlace(size, leafSize), 1));
  const [start, end] = ends
    .map((end) => toPlace(end, leafSize) % message.length)
    .sort((a, b) => a - b);
  const range = { start, end };
  const cover = outline.cover(range);
  return { message, outline, range, cover, input: message.subarray(cover.start, cover.end + 1) };
}

test('any range is checked from the fewest whole leaves', () =>
  forAll(
    cases,
    async (values) => {
      const { leafSize } = values.scheme;
      const { message, outline, range, cover, input } = prepare(values);
      expect(outline.size).toBe(message.length);
      expect(cover).toEqual({
        start: Math.floor(range.start / leafSize) * leafSize,
        end: Math.min(Math.ceil((range.end + 1) / leafSize) * leafSize, message.length) - 1,
      });
      const { bytes, error } = await outcomeOf(
        outline.verify(inChunks(input, values.chunkSize), range),
      );
      expect(error).toBeUndefined();
      expect(bytes.equals(message.subarray(range.start, range.end + 1))).toBe(true);
    },
    40,
  ));

const around = (bytes, at, count, ...others) =>
  Buffer.concat([bytes.subarray(0, at), ...others, bytes.subarray(at + count)]);

/** Each spoils `bytes` at the byte `at`, or in its leaf. */
const SPOILERS = {
  changed: (bytes, at) => around(bytes, at, 1, Buffer.of(bytes[at] ^ 1)),
  cutShort: (bytes, at) => bytes.subarray(0, at),
  oneMore: (bytes) => Buffer.concat([bytes, Buffer.of(0)]),
  missing: (bytes, _, leaf, size) => around(bytes, leaf, size),
  repeated: (bytes, _, leaf, size) => around(bytes, leaf, 0, bytes.subarray(leaf, leaf + size)),
  movedToTheEnd: (bytes, _, leaf, size) =>
    Buffer.concat([around(bytes, leaf, size), bytes.subarray(leaf, leaf + size)]),
};

test('spoiled input gives the bytes before the first wrong leaf, and then names its offset', () =>
  forAll(
    { ...cases, spoiler: fc.constantFrom(...Object.keys(SPOILERS)), place: fc.nat() },
    async (values) => {
      const { leafSize } = values.scheme;
      const { message, outline, range, cover, input } = prepare(values);
      const at = values.place % input.length;
      const spoiled = SPOILERS[values.spoiler](input, at, at - (at % leafSize), leafSize);
      fc.pre(!spoiled.equals(input));
      const firstWrong = input.findIndex((byte, i) => byte !== spoiled[i]);
      const offset =
        firstWrong < 0 ? cover.end + 1 : cover.start + firstWrong - (firstWrong % leafSize);

      const { bytes, error } = await outcomeOf(
        outline.verify(inChunks(spoiled, values.chunkSize), range),
      );
      expect(error).toMatchObject({ code: 'ERR_SHA3_MISMATCH', offset });
      expect(error.message).toContain(`offset ${offset}`);
      expect(bytes.equals(message.subarray(range.start, Math.min(offset, range.end + 1)))).toBe(
        true,
      );
    },
    60,
  ));

test('a message of 8 GiB, whose leaves are longer than a job', async () => {
  const blockSize = 2 ** 22;
  const shake = (bytes) => createHash('shake128', { outputLength: 32 }).update(bytes).digest();
  const [zeros, last] = [Buffer.alloc(blockSize), noise(100)];
  const digests = Array(2048).fill(shake(zeros));
  // SP 800-185 by hand: the block size, the leaves, their count of 2049, and 256 bits of output.
  const root = [Buffer.of(3, 0x40, 0, 0), ...digests, shake(last), Buffer.of(8, 1, 2, 1, 0, 2)];
  const digest = cshake128(Buffer.concat(root), { NISTfn: Buffer.from('ParallelHash'), dkLen: 32 });

  const [name, options] = ['parallelhash128', { blockSize }];
  const fields = { ...fieldsOf(name, options, Buffer.of(0)), digests: digests.slice(1) };
  const offset = 2 ** 33 - blockSize + 1;
  const whole = Part.join([
    Part.importState(write({ ...fields, size: offset })),
    new Part(name, { ...options, offset }).update(zeros.subarray(1)).update(last),
  ]);
  expect(whole.digest()).toEqual(Buffer.from(digest));

  const outline = new Outline(name, whole.exportState(), digest, options);
  const range = { start: 2 ** 33 - 2, end: 2 ** 33 + 9 };
  expect(outline.cover(range)).toEqual({ start: 2 ** 33 - blockSize, end: 2 ** 33 + 99 });
  const input = Buffer.concat([zeros, last]);
  expect(await outcomeOf(outline.verify(input, range))).toEqual({
    bytes: Buffer.concat([Buffer.of(0, 0), last.subarray(0, 10)]),
  });
  input[0] = 1;
  expect((await outcomeOf(outline.verify(input, range))).error.offset).toBe(2 ** 33 - blockSize);
});
