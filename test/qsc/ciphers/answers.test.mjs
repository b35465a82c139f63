// Every back end's kernels against QSC's answers, and against the model on other inputs.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { CSX, QMAC, RCS } from 'sha3-native/qsc';
import { describe, expect, test } from 'vitest';
import { bytes } from '../../conformance/ciphers.mjs';
import * as csxSet from '../../conformance/sets/qsc-csx.mjs';
import * as rcsSet from '../../conformance/sets/qsc-rcs.mjs';
import { Tally } from '../../conformance/tally.mjs';
import { hex, noise, readVectors } from '../../support/bytes.mjs';
import { bytesOfLength, bytesUpTo, forAll } from '../../support/property.mjs';
import * as model from './model.mjs';

const CIPHERS = [
  { name: 'CSX', Cipher: CSX, seal: model.csxSeal, keyLength: 64, nonceLength: 16, block: 128 },
  { name: 'RCS-256', Cipher: RCS, seal: model.rcsSeal, keyLength: 32, nonceLength: 32, block: 32 },
  { name: 'RCS-512', Cipher: RCS, seal: model.rcsSeal, keyLength: 64, nonceLength: 32, block: 32 },
];

test.each([
  ['csx', csxSet],
  ['rcs', rcsSet],
])("QSC's %s vectors", (name, set) => {
  const text = readFileSync(new URL(`../../../vectors/qsc/${name}.json`, import.meta.url), 'utf8');
  const tally = new Tally();
  set.run({ text }, tally);
  expect(tally.details()).toEqual([]);
  expect(tally.passed).toBe(Object.values(JSON.parse(text)).filter(Array.isArray).flat().length);
});

test("the model gives QSC's answers", () => {
  const firstMessages = (seal, vectors, read) =>
    vectors.flatMap(({ mac, mode = mac, key, nonce, info, steps: [step] }) => {
      const [ad, expected] = read(step);
      if (!['kmac24', 'qmac'].includes(mode) || expected === undefined) return [];
      const fields = Object.entries({
        key,
        nonce,
        info,
        associatedData: ad,
        plaintext: step.plaintext,
      });
      const message = Object.fromEntries(fields.map(([name, text]) => [name, bytes(text)]));
      return [hex(seal({ mode, ...message })) === expected];
    });
  const csx = firstMessages(model.csxSeal, readVectors('qsc/csx.json').cases, (step) =>
    step.final && step.ad.length < 2 ? [step.ad.join(''), step.ciphertext + step.tag] : [],
  );
  const rcs = firstMessages(model.rcsSeal, readVectors('qsc/rcs.json').chains, (step) => [
    step.ad,
    step.output,
  ]);
  expect([new Set(csx), new Set(rcs)]).toEqual([new Set([true]), new Set([true])]);
});

describe.each(CIPHERS)('$name', ({ Cipher, seal, keyLength, nonceLength, block }) => {
  const key = noise(keyLength, 'key');
  const hazards = { hazardousCountedNonce: true, ...(Cipher === RCS && { hazardousQmac: true }) };
  const start = (direction, options, ownKey = key) =>
    new Cipher(direction, ownKey, { ...options, ...hazards });
  const plainMessage = { mode: 'kmac24', key, info: '', associatedData: '' };

  function expectModel(message) {
    const { mode, nonce, info, associatedData, plaintext } = message;
    const run = (direction, input) =>
      start(direction, { mode, nonce, info }, message.key)
        .setAssociatedData(associatedData)
        .transform(input);
    const expected = seal(message);
    expect(hex(run('encrypt', plaintext))).toBe(hex(expected));
    expect(hex(run('decrypt', expected))).toBe(hex(plaintext));
  }

  test('any message, at any alignment', () =>
    forAll(
      {
        mode: fc.constantFrom('kmac24', 'qmac'),
        key: bytesOfLength(fc.constant(keyLength)),
        nonce: bytesOfLength(fc.constant(nonceLength)),
        info: bytesUpTo(Cipher === CSX ? 14 : 300),
        associatedData: bytesUpTo(200),
        plaintext: bytesUpTo(600),
      },
      expectModel,
      20,
    ));

  test.each(['kmac24', 'qmac'])('%s past one slice of the native loop', (mode) => {
    expectModel({ ...plainMessage, mode, nonce: noise(nonceLength), plaintext: noise(8192 + 333) });
  });

  test('lengths around every batch', () => {
    const nonce = noise(nonceLength);
    const plaintext = noise(34 * block);
    const expected = seal({ ...plainMessage, nonce, plaintext });
    for (let blocks = 1; blocks < 34; blocks++) {
      for (const length of [-1, 0, 1].map((offset) => blocks * block + offset)) {
        const sealed = start('encrypt', { nonce }).transform(plaintext.subarray(0, length));
        expect(hex(sealed.subarray(0, length))).toBe(hex(expected.subarray(0, length)));
      }
    }
  });

  test('H5, R6: the counter carries through every word, wherever in a batch', () => {
    const zeros = (blocks) => Buffer.alloc(blocks * block);
    for (let bits = 64n; bits <= 8 * nonceLength; bits += 64n) {
      const nonceAt = (offset) => model.toBytes(2n ** bits + BigInt(offset), nonceLength);
      const expected = seal({ ...plainMessage, nonce: nonceAt(-16), plaintext: zeros(40) });
      for (let before = 1; before <= 16; before++) {
        const cipher = start('encrypt', { nonce: nonceAt(-before) });
        const stream = cipher.transform(zeros(24)).subarray(0, 24 * block);
        expect(hex(stream)).toBe(
          hex(expected.subarray((16 - before) * block, (40 - before) * block)),
        );
        expect(cipher.nextNonce).toEqual(nonceAt(24 - before));
      }
    }
  });

  test('H6, R5: the output may overlap the input in any way', () => {
    const nonce = noise(nonceLength);
    const plaintext = noise(2500);
    const sealed = seal({ ...plainMessage, nonce, plaintext });
    for (const shift of [-3000, -2400, -128, -1, 0, 1, 33, 2499, 2510, 3000]) {
      for (const [direction, input, expected] of [
        ['encrypt', plaintext, sealed],
        ['decrypt', sealed, plaintext],
      ]) {
        const memory = Buffer.alloc(9000);
        const view = memory.subarray(3000, 3000 + input.copy(memory, 3000));
        const after = Buffer.from(memory);
        after.set(expected, 3000 + shift);
        const result = start(direction, { nonce }).transform(view, memory.subarray(3000 + shift));
        expect([hex(result), memory.equals(after)]).toEqual([hex(expected), true]);
      }
    }
  });

  test("H11, R9: QSC's spill case, over a whole block of lengths", () => {
    const nonce = noise(nonceLength);
    for (let length = 0; length < (keyLength === 32 ? 136 : 72); length++) {
      expectModel({
        ...plainMessage,
        nonce,
        associatedData: noise(length + 1),
        plaintext: noise(1),
      });
    }
  });
});

describe('QMAC', () => {
  const block = fc.oneof(bytesOfLength(fc.constant(32)), fc.constant(Buffer.alloc(32, 0xff)));

  test('any product', () =>
    forAll({ a: block, b: block }, ({ a, b }) =>
      expect(hex(QMAC.multiply(a, b))).toBe(hex(model.qmacProduct(a, b))),
    ));

  test("H3: the product keeps QSC's missing correction", () => {
    const one = model.toBytes(1, 32);
    expect(QMAC.multiply(one, one)).toEqual(model.toBytes(1n + 2n ** 64n, 32));
  });

  test('any feeds', () =>
    forAll(
      {
        strength: fc.constantFrom(256, 512),
        key: bytesOfLength(fc.constantFrom(32, 64)),
        nonce: bytesOfLength(fc.integer({ min: 1, max: 150 })),
        info: bytesUpTo(150),
        feeds: fc.array(bytesUpTo(100), { maxLength: 4 }),
      },
      ({ strength, key, nonce, info, feeds }) => {
        const mac = new QMAC(key, nonce, { strength, info });
        for (const feed of feeds) mac.feed(feed);
        const rate = strength === 256 ? 136 : 72;
        expect(hex(mac.tag())).toBe(hex(model.qmac(rate, key, nonce, info, feeds)));
      },
      40,
    ));
});
