// `threads` and `output` on the blocking calls.
import { hash, hashMany } from 'sha3-native';
import { describe, expect, test } from 'vitest';
import { hex, noise, thrownBy } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

const MiB = 2 ** 20;
const long = noise(2 * MiB + 3);
const cutAt = (offsets) => offsets.slice(1).map((end, i) => long.subarray(offsets[i], end));
const digestsOf = (name, messages, options) =>
  messages.map((message) => hex(references[name](message, options))).join('');

describe('threads', () => {
  test.each([
    ['kt128', {}],
    ['parallelhash256', { blockSize: 1001 }],
    ['sha3-256', {}],
  ])('do not change %s', (name, options) => {
    const expected = hex(references[name](long, options));
    for (const threads of [1, 2, 3, 999])
      expect(hash(name, long, { ...options, threads, encoding: 'hex' })).toBe(expected);
  });

  test.each([
    ['sha3-256', {}],
    ['hmac-sha3-256', { key: 'a key' }],
  ])('do not change a batch of %s, in any form', (name, options) => {
    const even = Array.from({ length: 9002 }, (_, i) => 72 * i);
    const uneven = Array.from({ length: 120 }, (_, i) => i ** 3);
    for (const [offsets, forms] of [
      [even, [{ data: long.subarray(0, even.at(-1)), size: 72 }]],
      [uneven, [{ data: long, offsets: uneven }, cutAt(uneven)]],
    ]) {
      const expected = digestsOf(name, cutAt(offsets), options);
      for (const messages of forms) {
        for (const threads of [2, 7])
          expect(hex(hashMany(name, messages, { ...options, threads })) === expected).toBe(true);
      }
    }
  });
});

describe("hashMany's output", () => {
  const offsets = Array.from({ length: 201 }, (_, i) => 64 * i);
  const messages = cutAt(offsets);
  const data = long.subarray(0, offsets.at(-1));
  const expected = digestsOf('sha3-256', messages);

  test('is filled at its start, and returned', () => {
    for (const form of [messages, { data, size: 64 }, { data, offsets }]) {
      const memory = new Uint8Array(6420).fill(9);
      const output = new Uint32Array(memory.buffer, 4, 1602);
      expect(hashMany('sha3-256', form, { output })).toBe(output);
      expect(hex(memory)).toBe(`09090909${expected}${'09'.repeat(16)}`);
    }
  });

  test('may overlap the messages', () => {
    for (const at of [0, 700]) {
      const memory = Buffer.from(data);
      hashMany('sha3-256', { data: memory, size: 64 }, { output: memory.subarray(at) });
      expect(hex(memory.subarray(at, at + 6400))).toBe(expected);
    }
  });

  test('is unchanged by a call that throws', () => {
    const output = new Uint8Array(32 * 6000);
    for (const [form, options, code] of [
      [[...Array(5000).fill('a'), 5], {}, 'ERR_INVALID_ARG_TYPE'],
      [Array(6001).fill('a'), {}, 'ERR_OUT_OF_RANGE'],
      [['a'], { encoding: 'hex' }, 'ERR_INVALID_ARG_VALUE'],
    ]) {
      expect(thrownBy(() => hashMany('sha3-256', form, { ...options, output })).code).toBe(code);
    }
    expect(output.every((byte) => byte === 0)).toBe(true);
  });
});
