import * as noble from '@noble/hashes/sha3-addons.js';
import * as api from 'sha3-native';
import { describe, expect, test } from 'vitest';
import { hex, noise } from '../support/bytes.mjs';

const [key, customization, name] = [noise(32), noise(7), noise(3)];
const personalization = customization;

describe.each([128, 256])('at %i bits', (bits) => {
  test.each([
    ['cshake', { name, customization }, { NISTfn: name, personalization }],
    ['kmac', { customization }, { personalization }],
    ['kt', { customization }, { personalization }],
    ['turboshake', { domain: 7 }, { D: 7 }],
  ])('%s agrees with noble, with and without options', (family, options, theirOptions) => {
    const keyed = family === 'kmac' ? { key } : {};
    const ours = (data, more) => api[family + bits](data, { ...keyed, ...more });
    const theirs = (...args) => hex(noble[family + bits](...Object.values(keyed), ...args));
    for (const data of [noise(0), noise(200), noise(20_000)]) {
      expect(hex(ours(data))).toBe(theirs(data, { dkLen: bits / 4 }));
      expect(ours(data, { ...options, length: 99, encoding: 'hex' })).toBe(
        theirs(data, { ...theirOptions, dkLen: 99 }),
      );
    }
  });

  test('kmac refuses a call with no key, and the others one with a key', () => {
    expect(() => api[`kmac${bits}`]('abc')).toThrow(/key/);
    for (const family of ['cshake', 'kt', 'turboshake'])
      expect(() => api[family + bits]('abc', { key })).toThrow(/option "key"/);
  });
});
