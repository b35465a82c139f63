import { keccak_256 } from '@noble/hashes/sha3.js';
import { keccak256 } from 'sha3-native/ethereum';
import { expect, test } from 'vitest';
import { hex, thrownBy } from '../support/bytes.mjs';
import { bytesUpTo, forAll } from '../support/property.mjs';

test('bytes and hex in either case give a plain Uint8Array, also through map', () =>
  forAll({ data: bytesUpTo(600) }, ({ data }) => {
    const forms = [
      data,
      new Uint8Array(data).buffer,
      `0x${hex(data)}`,
      `0x${hex(data).toUpperCase()}`,
    ];
    expect(forms.map(keccak256)).toStrictEqual(forms.map(() => keccak_256(data)));
  }));

test.each(['', 'abc', 'abcd', '0x1', '0X12', ' 0x12 ', '0x12\r\n'])(
  '%j is refused, with the way to hash text',
  (text) => {
    const error = thrownBy(() => keccak256(text));
    expect(error.code).toBe('ERR_SHA3_MALFORMED_INPUT');
    expect(error.message).toContain('TextEncoder');
  },
);

test('only hex digits count as digits, in either place', () => {
  const characters = Array.from({ length: 0x180 }, (_, code) => String.fromCharCode(code));
  for (const spell of [(each) => `0x${each}0`, (each) => `0x0${each}`]) {
    const accepted = characters.filter((each) => {
      try {
        return keccak256(spell(each));
      } catch {
        return false;
      }
    });
    expect(accepted.join('')).toBe('0123456789ABCDEFabcdef');
  }
});

test.each([[undefined], [null], [5], [[1]], [{}]])('%j is refused', (value) => {
  expect(thrownBy(() => keccak256(value)).code).toBe('ERR_INVALID_ARG_TYPE');
});
