import { keccak_256 } from '@noble/hashes/sha3.js';
import { getAddress } from 'ethers';
import fc from 'fast-check';
import { checksumAddresses, keccak256Many } from 'sha3-native/ethereum';
import { describe, expect, test } from 'vitest';
import { hex, noise, thrownBy } from '../support/bytes.mjs';
import { bytesUpTo, forAll } from '../support/property.mjs';

const digestOf = (bytes) => `0x${hex(keccak_256(bytes))}`;

describe('keccak256Many', () => {
  const FORMS = [
    (bytes) => bytes,
    (bytes) => new Uint8Array(bytes).buffer,
    (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
    (bytes) => `0x${hex(bytes)}`,
    (bytes) => `0x${hex(bytes).toUpperCase()}`,
  ];

  test('takes all that keccak256 takes', () =>
    forAll(
      { list: fc.array(fc.tuple(bytesUpTo(300), fc.constantFrom(...FORMS)), { maxLength: 40 }) },
      ({ list }) =>
        expect(keccak256Many(list.map(([bytes, form]) => form(bytes)))).toEqual(
          list.map(([bytes]) => digestOf(bytes)),
        ),
    ));

  test.each([
    ['many of one size', Array(2100).fill(20)],
    ['only empty ones', [0, 0, 0]],
    ['sizes that average to the first', [4, 2, 6, 4]],
    ['one size and then another', [...Array(1030).fill(32), 31, 0]],
    ['long ones among short', [1, 200_000, 0, 2 ** 20 + 1, 5]],
  ])('%s', (_, sizes) => {
    const inputs = sizes.map((size, i) => noise(size, i));
    expect(keccak256Many(inputs)).toEqual(inputs.map(digestOf));
  });

  test('a getter may start another batch', () => {
    const get = () => keccak256Many(['0xff'])[0];
    expect(keccak256Many(Object.defineProperty(['0x01'], 1, { get }))).toEqual([
      digestOf(Uint8Array.of(1)),
      digestOf(keccak_256(Uint8Array.of(255))),
    ]);
  });

  test.each([
    ...['', 'abcd', '0x1', '0X12', '0x1g', '0x12\r\n'].map((text) => [
      text,
      'ERR_SHA3_MALFORMED_INPUT',
    ]),
    ...[undefined, null, 5, [1]].map((value) => [value, 'ERR_INVALID_ARG_TYPE']),
  ])('%j is refused by its index', (input, code) =>
    expect(thrownBy(() => keccak256Many(['0x', input]))).toMatchObject({
      code,
      message: expect.stringContaining('inputs[1]'),
    }),
  );
});

describe('checksumAddresses', () => {
  const lower = Array.from({ length: 1100 }, (_, i) => `0x${hex(noise(20, i))}`);
  const right = lower.map((address) => getAddress(address));

  test('gives what ethers gives, from any one case and from its own results', () => {
    const upper = lower.map((address) => `0x${address.slice(2).toUpperCase()}`);
    for (const addresses of [lower, upper, right])
      expect(checksumAddresses(addresses)).toEqual(right);
    expect(checksumAddresses([])).toEqual([]);
  });

  test('refuses mixed case with any one letter in the wrong case', () => {
    const address = right[0];
    for (const { 0: letter, index } of address.matchAll(/[a-f]/gi)) {
      const other = letter < 'a' ? letter.toLowerCase() : letter.toUpperCase();
      const wrong = address.slice(0, index) + other + address.slice(index + 1);
      expect(thrownBy(() => checksumAddresses([address, wrong]))).toMatchObject({
        code: 'ERR_SHA3_BAD_CHECKSUM',
        message: expect.stringContaining(`addresses[1], ${wrong}`),
      });
    }
  });

  test.each([
    lower[0].slice(2),
    lower[0].slice(0, -1),
    lower[0].replace('x', 'X'),
    `${lower[0].slice(0, -1)}g`,
    `${lower[0]}\n`,
    `0x${hex(noise(32))}`,
  ])('%j is refused, and not quoted', (text) => {
    const { code, message } = thrownBy(() => checksumAddresses([lower[1], text]));
    expect(code).toBe('ERR_SHA3_MALFORMED_INPUT');
    expect(message).toContain('addresses[1]');
    expect(message).not.toContain(text.slice(4, 20));
  });

  test('a hole is refused', () =>
    expect(thrownBy(() => checksumAddresses(new Array(1))).code).toBe('ERR_INVALID_ARG_TYPE'));
});

test.each([keccak256Many, checksumAddresses])('%o wants an array', (call) => {
  for (const value of [undefined, `0x${hex(noise(20))}`, noise(20), new Set()])
    expect(thrownBy(() => call(value)).code).toBe('ERR_INVALID_ARG_TYPE');
});
