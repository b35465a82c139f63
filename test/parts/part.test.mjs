import { Readable } from 'node:stream';
import fc from 'fast-check';
import { Part } from 'sha3-native/parts';
import { expect, test } from 'vitest';
import { hex, noise, readVectors } from '../support/bytes.mjs';
import { forAll } from '../support/property.mjs';
import { references } from '../support/references.mjs';
import { fieldsOf, LEAF, write } from './format.mjs';
import { inChunks, partsOf, pattern, places, reload, schemes, toPlace } from './support.mjs';

test('parts that are cut anywhere, and joined in any order and grouping, give the digest', () =>
  forAll(
    {
      scheme: schemes,
      size: places(20),
      cuts: fc.array(places(20), { maxLength: 6 }),
      choices: fc.infiniteStream(fc.nat()),
    },
    async ({ scheme: { name, options, leafSize }, size, cuts, choices }) => {
      const choose = (count) => choices.next().value % count;
      const message = noise(toPlace(size, leafSize));
      const starts = [0, ...cuts.map((cut) => toPlace(cut, leafSize) % (message.length + 1))];
      starts.sort((a, b) => a - b);
      const parts = [];
      for (const [i, offset] of starts.entries()) {
        const part = new Part(name, { ...options, offset });
        const bytes = message.subarray(offset, starts[i + 1]);
        const middle = choose(bytes.length + 1);
        for (const piece of [bytes.subarray(0, middle), bytes.subarray(middle)])
          await (choose(2) ? part.update(piece) : part.updateAsync(piece));
        expect([part.offset, part.size]).toEqual([offset, bytes.length]);
        parts.push(choose(2) ? reload(part) : part);
      }
      while (parts.length > 1) {
        const at = choose(parts.length - 1);
        const group = parts.splice(at, 2 + choose(3));
        const shuffled = [];
        while (group.length > 0) shuffled.push(...group.splice(choose(group.length), 1));
        parts.splice(at, 0, (choose(2) ? reload : (part) => part)(Part.join(shuffled)));
      }
      expect(parts[0].digest('hex')).toBe(hex(references[name](message, options)));
      expect(hex(parts[0].exportState())).toBe(
        hex(new Part(name, options).update(message).exportState()),
      );
    },
    80,
  ));

test('the stored vectors, in thirds', () => {
  const cases = readVectors('core.json').cases.filter(({ algorithm }) =>
    /^(kt|parallelhash)/.test(algorithm),
  );
  expect(cases.length).toBeGreaterThan(50);
  for (const { algorithm, options, size, digest } of cases) {
    const cuts = [1, 2].map((i) => Math.floor((i * size) / 3));
    const parts = partsOf(algorithm, options, pattern(size), cuts);
    expect(Part.join(parts.map(reload).reverse()).digest('hex')).toBe(digest);
  }
});

test.each(['kt128', 'parallelhash128'])('%s with two cuts at the edges of its leaves', (name) => {
  const edges = [0, 1, LEAF - 1, LEAF, LEAF + 1, 2 * LEAF - 1, 2 * LEAF, 2 * LEAF + 1];
  for (const [k, size] of edges.entries()) {
    const message = noise(size);
    const expected = hex(references[name](message));
    for (let i = 0; i <= k; i++) {
      for (let j = i; j <= k; j++) {
        const parts = partsOf(name, {}, message, [edges[i], edges[j]]);
        expect(Part.join(parts.reverse()).digest('hex')).toBe(expected);
      }
    }
  }
});

test.each([2 ** 32 - 5000, 2 ** 40 + 1, 2 ** 53 - 1 - 30_000])('parts from offset %d', (offset) => {
  const bytes = noise(30_000);
  for (const [name, options] of [['kt128'], ['parallelhash128', { blockSize: 999 }]]) {
    const joined = Part.join(partsOf(name, options, bytes, [7, 5000, 21_000], offset).map(reload));
    expect(joined.exportState()).toEqual(write(fieldsOf(name, { ...options, offset }, bytes)));
  }
});

// Long enough for jobs on threads. The last has leaves that are longer than a job.
test.each([
  ['kt128', {}],
  ['parallelhash128', {}],
  ['parallelhash128', { blockSize: 2 ** 18 }],
  ['parallelhash128', { blockSize: 2 ** 21 + 1 }],
])('%s %j keeps the same, however long input arrives', async (name, options) => {
  const { blockSize = LEAF } = options;
  const twoLeavesOrMore = Math.max(2, 2 ** 22 / blockSize) * blockSize;
  const data = noise(twoLeavesOrMore + 70_000);
  for (const [offset, end] of [
    [0, twoLeavesOrMore],
    [5, data.length],
  ]) {
    const bytes = data.subarray(offset, end);
    const start = () => new Part(name, { ...options, offset });
    const expected = start().update(bytes).exportState();
    for (const input of [bytes, Readable.from(inChunks(bytes, 300_001))])
      expect((await start().updateAsync(input)).exportState().equals(expected)).toBe(true);
  }
});
