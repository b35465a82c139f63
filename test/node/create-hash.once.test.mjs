// The same bodies run against our createHash and against what it stands in for.
import crypto from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, readFileSync } from 'node:fs';
import { Readable, Transform } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { keccak_256, sha3_256, shake128 } from '@noble/hashes/sha3.js';
import createKeccakHash from 'keccak';
import * as api from 'sha3-native';
import { describe, expect, test } from 'vitest';
import { hex, noise, thrownBy } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

const expected = (message) => hex(sha3_256(Buffer.from(message)));

describe.each([
  ['node:crypto', crypto.createHash],
  ['sha3-native', api.createHash],
])('code written for node:crypto, on %s', (_, createHash) => {
  test('updates and digests', () => {
    const hash = createHash('SHA3-256');
    expect(hash).toBeInstanceOf(Transform);
    expect(
      hash
        .update('a')
        .update(new DataView(Uint8Array.of(98).buffer))
        .update(Buffer.from('c'), 'hex'),
    ).toBe(hash);
    expect(hex(hash.digest())).toBe(expected('abc'));
    for (const encoding of ['hex', 'HEX', 'base64', 'base64url', 'latin1', 'binary', 'utf16le']) {
      expect(createHash('sha3-256').digest(encoding)).toBe(
        Buffer.from(expected(''), 'hex').toString(encoding),
      );
    }
    expect(hex(createHash('sha3-256').digest('buffer'))).toBe(expected(''));
  });

  test('takes input encodings', () => {
    for (const encoding of [
      'utf8',
      'utf-8',
      'hex',
      'base64',
      'base64url',
      'latin1',
      'ascii',
      'utf16le',
    ]) {
      expect(
        createHash('sha3-256')
          .update(Buffer.from('~~~???').toString(encoding), encoding)
          .digest('hex'),
      ).toBe(expected('~~~???'));
    }
    expect(createHash('sha3-256').update('YWJj\r\nZGVm\n', 'base64').digest('hex')).toBe(
      expected('abcdef'),
    );
    expect(() => createHash('sha3-256').update('abc', 'hex')).toThrow(TypeError);
    expect(thrownBy(() => createHash('sha3-256').update(5)).code).toBe('ERR_INVALID_ARG_TYPE');
  });

  test('is finalized by digest', () => {
    const hash = createHash('sha3-256');
    hash.digest();
    for (const call of [() => hash.digest(), () => hash.update('a'), () => hash.copy()])
      expect(thrownBy(call).code).toBe('ERR_CRYPTO_HASH_FINALIZED');
  });

  test('copies', () => {
    const hash = createHash('sha3-256').update('one');
    expect(hash.copy().update('!').digest('hex')).toBe(expected('one!'));
    expect(hash.update('two').digest('hex')).toBe(expected('onetwo'));
  });

  test('takes outputLength', () => {
    const shake = (dkLen) => hex(shake128(Buffer.of(), { dkLen }));
    expect(createHash('shake128').digest('hex')).toBe(shake(16));
    for (const outputLength of [0, 5, 500]) {
      expect(createHash('shake128', { outputLength }).digest('hex')).toBe(shake(outputLength));
      expect(createHash('shake128', { outputLength: 9 }).copy({ outputLength }).digest('hex')).toBe(
        shake(outputLength),
      );
    }
    expect(createHash('shake128', { outputLength: 9 }).copy().digest('hex')).toBe(shake(16));
    expect(createHash('sha3-256', { outputLength: 32 }).digest('hex')).toBe(expected(''));
    expect(() => createHash('sha3-256', { outputLength: 31 })).toThrow();
    expect(() => createHash('shake128', { outputLength: -1 })).toThrow(RangeError);
  });

  test('streams, and gives a digest after the end', async () => {
    const hash = createHash('sha3-256', { highWaterMark: 100 });
    await pipeline(createReadStream(import.meta.filename, { highWaterMark: 64 }), hash);
    const wanted = expected(readFileSync(import.meta.filename));
    expect([hex(hash.read()), hash.digest('hex')]).toEqual([wanted, wanted]);
    expect(
      await text(Readable.from(['a', 'bc']).pipe(createHash('sha3-256')).setEncoding('hex')),
    ).toBe(expected('abc'));
  });

  test('mixes write with update, and can be read straight after end', async () => {
    const hash = createHash('sha3-256').update('a');
    hash.write('62', 'hex');
    hash.end('c');
    expect(hex(hash.read())).toBe(expected('abc'));
    await once(hash.resume(), 'end');
    expect(hash.digest('hex')).toBe(expected('abc'));
  });
});

describe.each([
  ['keccak', createKeccakHash],
  ['sha3-native', api.createHash],
])('code written for the keccak package, on %s', (_, createHash) => {
  test('updates and digests', () => {
    const data = noise(300);
    expect(
      createHash('keccak256')
        .update(data.subarray(0, 9))
        .update(hex(data.subarray(9)), 'hex')
        .digest('hex'),
    ).toBe(hex(keccak_256(data)));
    expect(createHash('sha3-256').update('abc').digest().toString('hex')).toBe(expected('abc'));
    const hash = createHash('Keccak512');
    hash.digest();
    expect(() => hash.digest()).toThrow('Digest already called');
  });
});

test('a copy cannot change a length that is part of the hash', () => {
  const options = { key: 'key', length: 20 };
  const hash = api.createHash('kmac128', { key: 'key', outputLength: 20 });
  expect(() => hash.copy({ outputLength: 21 })).toThrow(RangeError);
  expect(hash.copy().digest('hex')).toBe(hex(references.kmac128(Buffer.of(), options)));
  expect(api.createHash('kt128', { length: 7 }).copy().digest()).toHaveLength(7);
});

test('malformed text fails the stream', async () => {
  const [error] = await once(api.createHash('sha3-256').end('0xabcd', 'hex'), 'error');
  expect(error.code).toBe('ERR_SHA3_MALFORMED_INPUT');
});

test('a write after digest fails the stream', async () => {
  const hash = api.createHash('sha3-256');
  hash.digest();
  await expect(pipeline(Readable.from(['late']), hash)).rejects.toMatchObject({
    code: 'ERR_CRYPTO_HASH_FINALIZED',
  });
});
