import { keccakP } from '@noble/hashes/sha3.js';
import fc from 'fast-check';
import {
  CubeHash,
  Digest,
  hash,
  importState,
  KangarooTwelve,
  keccakP1600,
  ParallelHash,
  Sponge,
  TupleHash,
} from 'sha3-native';
import { expect, test } from 'vitest';
import { hex, noise } from '../support/bytes.mjs';
import { bytesOfLength, bytesUpTo, forAll, split } from '../support/property.mjs';
import { bitSponge, cubeHash, references, toBits } from '../support/references.mjs';

const DIGESTS = Object.keys(references).filter((name) => /^(sha3|keccak)/.test(name));
const strength = fc.constantFrom(128, 256);
const sizesUpTo = (most) => fc.array(fc.nat(most), { maxLength: 12 });
const agrees = (name, message, options) =>
  expect(hash(name, message, { ...options, encoding: 'hex' })).toBe(
    hex(references[name](message, options)),
  );

test.each([...DIGESTS, 'shake128', 'shake256', 'turboshake128'])(
  '%s at every length to two blocks and more',
  (name) => {
    const data = noise(350);
    for (let size = 0; size <= 340; size++) {
      const message = data.subarray(size % 8, (size % 8) + size);
      const expected = hex(references[name](message));
      expect([hash(name, message, 'hex'), hex(hash(name, message))]).toEqual([expected, expected]);
    }
  },
);

test.each([128, 256])(
  'keys, customizations and trailers that end around a block edge, at strength %i',
  (bits) => {
    const message = noise(9);
    for (let size = 0; size <= 345; size++) {
      const text = noise(size);
      agrees(`kmac${bits}`, message, { key: text });
      agrees(`kmac${bits}`, text, { key: message, length: size % 2 ? 31 : 32 });
      agrees(`kmacxof${bits}`, message, { key: message, customization: text });
      agrees(`cshake${bits}`, message, { customization: text });
      agrees(`cshake${bits}`, message, { name: text, customization: message });
      agrees(`hmac-sha3-${2 * bits}`, message, { key: text });
    }
    for (const size of [1000, 1003, 1004, 1171, 8191, 8192, 70_000]) {
      agrees(`kmac${bits}`, message, { key: noise(size), customization: noise(size + 1) });
    }
    agrees(`kmac${bits}`, message, { key: message, length: 8192 });
  },
);

test('any split of the input', () =>
  forAll(
    { name: fc.constantFrom(...DIGESTS), message: bytesUpTo(3000), sizes: sizesUpTo(400) },
    ({ name, message, sizes }) => {
      const digest = split(message, sizes).reduce(
        (object, piece) => object.update(piece),
        new Digest(name),
      );
      expect(digest.hexdigest()).toBe(hex(references[name](message)));
    },
  ));

test('any split of the output', () =>
  forAll(
    { strength, message: bytesUpTo(400), sizes: sizesUpTo(400) },
    ({ strength, message, sizes }) => {
      const shake = new Digest(`shake${strength}`, message);
      const output = sizes.map((size) => shake.hexSqueeze(size)).join('');
      expect(output).toBe(
        hex(references[`shake${strength}`](message, { length: output.length / 2 })),
      );
    },
  ));

test('any text, as UTF-8', () =>
  forAll(
    {
      text: fc.string({
        unit: fc.nat(0xffff).map((code) => String.fromCharCode(code)),
        maxLength: 1100,
        size: 'max',
      }),
    },
    ({ text }) => {
      const expected = hex(references['sha3-256'](Buffer.from(text)));
      expect([hash('sha3-256', text, 'hex'), new Digest().update(text).hexdigest()]).toEqual([
        expected,
        expected,
      ]);
    },
  ));

test('any tuple', () =>
  forAll(
    { strength, tuple: fc.array(bytesUpTo(200)), length: fc.nat(99) },
    ({ strength, tuple, length }) => {
      const object = tuple.reduce(
        (sum, element) => sum.update(element),
        new TupleHash(`tuplehash${strength}`, length),
      );
      const expected =
        length === 0
          ? references[`tuplehashxof${strength}`](tuple, { length: 9 })
          : references[`tuplehash${strength}`](tuple, { length });
      expect(length === 0 ? object.hexdigest(9) : object.hexdigest()).toBe(hex(expected));
      agrees(`tuplehash${strength}`, tuple, {});
    },
  ));

const aroundChunks = fc
  .tuple(fc.nat(19), fc.integer({ min: -3, max: 3 }))
  .map(([chunks, step]) => Math.max(0, 8192 * chunks + step));
/** Saves and resumes after every piece, which leaves a leaf half absorbed. */
const feed = (tree, pieces, resumes) =>
  pieces.reduce(
    (object, piece) =>
      resumes ? importState(object.update(piece).exportState()) : object.update(piece),
    tree,
  );

test('KangarooTwelve with any split and customization', () =>
  forAll(
    {
      strength,
      message: bytesOfLength(aroundChunks),
      customization: bytesOfLength(fc.constantFrom(0, 1, 2, 255, 256, 8189, 17_000)),
      sizes: fc.array(fc.oneof(fc.nat(30_000), aroundChunks), { maxLength: 5 }),
      resumes: fc.boolean(),
    },
    ({ strength, message, customization, sizes, resumes }) => {
      const tree = feed(
        new KangarooTwelve(`kt${strength}`, 32, { customization }),
        split(message, sizes),
        resumes,
      );
      expect(tree.hexdigest()).toBe(
        hex(references[`kt${strength}`](message, { customization, length: 32 })),
      );
    },
  ));

test('ParallelHash with any block size and split', () =>
  forAll(
    {
      strength,
      blockSize: fc.oneof(
        fc.integer({ min: 1, max: 300 }),
        fc.constantFrom(4096, 140_000, 2 ** 31 - 1),
      ),
      leaves: fc.double({ min: 0, max: 40, noNaN: true }),
      sizes: sizesUpTo(5000),
      resumes: fc.boolean(),
    },
    ({ strength, blockSize, leaves, sizes, resumes }) => {
      const message = noise(Math.min(Math.round(blockSize * leaves), 290_000));
      const tree = feed(
        new ParallelHash(`parallelhash${strength}`, 32, { blockSize }),
        split(message, sizes),
        resumes,
      );
      expect(tree.hexdigest()).toBe(
        hex(references[`parallelhash${strength}`](message, { blockSize, length: 32 })),
      );
    },
  ));

test('a tree with more leaves than one call takes', () => {
  agrees('parallelhash256', noise(9001), { blockSize: 2 });
});

test('any CubeHash', () => {
  const rounds = fc.integer({ min: 1, max: 20 });
  const options = fc.record({
    rounds,
    initRounds: rounds,
    finalRounds: rounds,
    blockSize: fc.oneof(fc.constant(32), fc.integer({ min: 1, max: 128 })),
  });
  return forAll(
    {
      bytes: fc.integer({ min: 1, max: 64 }),
      options,
      message: bytesUpTo(400),
      sizes: sizesUpTo(90),
    },
    ({ bytes, options, message, sizes }) => {
      const object = split(message, sizes).reduce(
        (sum, piece) => sum.update(piece),
        new CubeHash(8 * bytes, options),
      );
      expect([object.hexdigest(), object.blockLength]).toEqual([
        hex(cubeHash(message, 8 * bytes, options)),
        options.blockSize,
      ]);
    },
  );
});

test('CubeHash at its limit of rounds', () => {
  agrees('cubehash-512', noise(40), { rounds: 1024 });
});

test('any sponge, with a message of any number of bits', () => {
  const shape = fc.record({
    rate: fc.integer({ min: 1, max: 199 }),
    suffix: fc.integer({ min: 1, max: 255 }),
    rounds: fc.integer({ min: 1, max: 24 }),
  });
  return forAll(
    { shape, blocks: fc.integer({ min: 1, max: 3 }), short: fc.nat(17), length: fc.nat(300) },
    ({ shape, blocks, short, length }) => {
      const message = noise(blocks * shape.rate);
      const bitLength = Math.max(0, 8 * message.length - short);
      expect(new Sponge(shape).updateBits(message, bitLength).hexdigest(length)).toBe(
        hex(bitSponge(toBits(message).slice(0, bitLength), shape, length)),
      );
    },
    400,
  );
});

test('a short result is right where it is longer than the rate', () => {
  const message = noise(20);
  for (let rate = 8; rate <= 72; rate += 8) {
    for (const rounds of [2, 24]) {
      const shape = { rate, suffix: 0x1f, rounds };
      const expected = hex(bitSponge(toBits(message), shape, 73));
      for (const length of [rate, rate + 1, 64, 65])
        expect(new Sponge(shape).update(message).hexdigest(length)).toBe(
          expected.slice(0, 2 * length),
        );
    }
  }
});

test('keccakP1600 at every round count, in place', () => {
  for (let rounds = 1; rounds <= 24; rounds++) {
    const state = noise(201, rounds).subarray(1);
    const expected = new Uint8Array(state);
    keccakP(new Uint32Array(expected.buffer), rounds);
    expect(keccakP1600(state, rounds === 24 ? undefined : rounds)).toBe(state);
    expect(hex(state)).toBe(hex(expected));
  }
  expect(keccakP1600(new BigUint64Array(25))[0]).toBe(0xf1258f7940e1dde7n);
});
