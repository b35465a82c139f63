import crypto from 'node:crypto';
import { hkdf as nobleHkdf } from '@noble/hashes/hkdf.js';
import * as nobleAddons from '@noble/hashes/sha3-addons.js';
import * as noble from '@noble/hashes/sha3.js';
import fc from 'fast-check';
import * as api from 'sha3-native';
import { describe, expect, test } from 'vitest';
import * as web from '../../dist/web.mjs';
import { hex, noise, thrownBy } from '../support/bytes.mjs';
import { bytesOfLength, bytesUpTo, forAll } from '../support/property.mjs';

const SIZES = [224, 256, 384, 512];
const [key, salt, info] = [noise(32), noise(20), noise(9)];

describe.each([
  ['Node', api],
  ['the web', web],
])('built for %s', (_, { hkdf, kmacKdf }) => {
  test("hkdf gives node:crypto's keys", () =>
    forAll(
      {
        bits: fc.constantFrom(...SIZES),
        key: bytesUpTo(400),
        salt: bytesUpTo(300),
        info: bytesUpTo(300),
        length: fc.integer({ min: 1, max: 300 }),
      },
      ({ bits, key, ...options }) => {
        const { salt, info, length } = options;
        expect(hex(hkdf(`sha3-${bits}`, key, options))).toBe(
          hex(crypto.hkdfSync(`sha3-${bits}`, key, salt, info, length)),
        );
      },
    ));

  test.each(SIZES)('hkdf on SHA3-%i has defaults, and stops at 255 blocks', (bits) => {
    const [name, size, hash] = [`sha3-${bits}`, bits / 8, noble[`sha3_${bits}`]];
    expect(hkdf(name, key, 'hex')).toBe(hex(nobleHkdf(hash, key, undefined, undefined, size)));
    expect(hkdf(name, '', 'hex')).toBe(hex(crypto.hkdfSync(name, '', '', '', size)));
    for (const length of [0, size - 1, size + 1, 2 * size, 255 * size]) {
      expect(hex(hkdf(name, key, { salt, info, length }))).toBe(
        hex(nobleHkdf(hash, key, salt, info, length)),
      );
    }
    expect(thrownBy(() => hkdf(name, key, { length: 255 * size + 1 }))).toMatchObject({
      code: 'ERR_OUT_OF_RANGE',
      message: expect.stringContaining(`to ${255 * size},`),
    });
  });

  test('hkdf takes inputs of any length', () => {
    const long = noise(200_000);
    expect(hex(hkdf('sha3-256', long, { salt: long, info: long, length: 40 }))).toBe(
      hex(nobleHkdf(noble.sha3_256, long, long, long, 40)),
    );
  });

  test('kmacKdf is KMAC of the context, customized by the label', () =>
    forAll(
      {
        bits: fc.constantFrom(128, 256),
        key: bytesOfLength(fc.integer({ min: 1, max: 400 })),
        label: fc.option(bytesUpTo(200), { nil: undefined }),
        context: fc.option(bytesUpTo(400), { nil: undefined }),
        length: fc.option(fc.integer({ min: 4, max: 400 }), { nil: undefined }),
      },
      ({ bits, key, ...options }) => {
        const { label, context = noise(0), length = bits / 4 } = options;
        expect(hex(kmacKdf(`kmac${bits}`, key, options))).toBe(
          hex(nobleAddons[`kmac${bits}`](key, context, { personalization: label, dkLen: length })),
        );
      },
    ));

  test.each([
    ['hkdf', hkdf, 'SHA3_256', ['salt', 'info']],
    ['kmacKdf', kmacKdf, 'KMAC-256', ['label', 'context']],
  ])('%s takes every form of bytes, and changes none', (_, derive, name, [first, second]) => {
    const text = 'clé secrète';
    const bytes = () => new TextEncoder().encode(text);
    const from = (key, rest, encoding) =>
      derive(name, key, { [first]: rest, [second]: rest, encoding });
    const given = bytes();
    const expected = Buffer.from(from(given, given));
    expect(given).toEqual(bytes());
    for (const form of [text, bytes().buffer, new DataView(bytes().buffer)])
      expect(from(form, form, 'hex')).toBe(hex(expected));
    expect(from(crypto.createSecretKey(given), text, 'base64url')).toBe(
      expected.toString('base64url'),
    );
  });
});

const { hkdf, kmacKdf } = api;

test.each([
  [() => hkdf('sha256', key), 'ERR_SHA3_UNKNOWN_ALGORITHM', 'SHA-2'],
  [() => hkdf('keccak256', key), 'ERR_SHA3_UNKNOWN_ALGORITHM', 'HMAC takes only'],
  [() => hkdf('sha3-256'), 'ERR_INVALID_ARG_TYPE', 'key must be'],
  [() => hkdf('sha3-256', key, salt), 'ERR_INVALID_ARG_TYPE', 'options must be'],
  [() => hkdf('sha3-256', key, salt, info, 32), 'ERR_SHA3_TOO_MANY_ARGUMENTS', '{ salt, info'],
  [() => hkdf('sha3-256', key, 'a salt'), 'ERR_UNKNOWN_ENCODING', 'a salt'],
  [() => hkdf('sha3-256', key, { label: info }), 'ERR_SHA3_UNKNOWN_OPTION', 'salt, info'],
  [() => hkdf('sha3-256', key, { salt: null }), 'ERR_INVALID_ARG_TYPE', 'salt must be'],
  [() => hkdf('sha3-256', key, { info: 7 }), 'ERR_INVALID_ARG_TYPE', 'info must be'],
  [() => hkdf('sha3-256', key, { length: 1.5 }), 'ERR_OUT_OF_RANGE', 'length'],
  [() => kmacKdf('kmacxof256', key), 'ERR_SHA3_UNKNOWN_ALGORITHM', 'only kmac128, kmac256'],
  [() => kmacKdf('kmac256'), 'ERR_INVALID_ARG_TYPE', 'key must be'],
  [() => kmacKdf('kmac256', ''), 'ERR_INVALID_ARG_VALUE', 'empty'],
  [() => kmacKdf('kmac256', crypto.createSecretKey('')), 'ERR_INVALID_ARG_VALUE', 'empty'],
  [() => kmacKdf('kmac256', key, { info }), 'ERR_SHA3_UNKNOWN_OPTION', 'label, context'],
  [() => kmacKdf('kmac256', key, { label: 7 }), 'ERR_INVALID_ARG_TYPE', 'label must be'],
  [() => kmacKdf('kmac256', key, { context: [] }), 'ERR_INVALID_ARG_TYPE', 'context must be'],
  [() => kmacKdf('kmac256', key, { length: 0 }), 'ERR_OUT_OF_RANGE', 'at least 4'],
  [() => kmacKdf('kmac256', key, 'hex', { label: 'a' }), 'ERR_SHA3_TOO_MANY_ARGUMENTS', 'label'],
])('%s is refused', (call, code, cause) => {
  expect(thrownBy(call)).toMatchObject({ code, message: expect.stringContaining(cause) });
});

test.each([
  [hkdf, 'sha3-256'],
  [kmacKdf, 'kmac256'],
])('a key that an option takes away is not read as empty (%#)', (derive, name) => {
  const leaving = new Uint8Array(100);
  const options = {
    get length() {
      if (leaving.length > 0) structuredClone(leaving, { transfer: [leaving.buffer] });
      return 32;
    },
  };
  expect(thrownBy(() => derive(name, leaving, options)).code).toBe('ERR_SHA3_DETACHED');
});
