// The same bodies run against our createHmac and against what it stands in for.
import crypto from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, readFileSync } from 'node:fs';
import { Readable, Transform } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { hmac as nobleHmac } from '@noble/hashes/hmac.js';
import * as noble from '@noble/hashes/sha3.js';
import * as api from 'sha3-native';
import { describe, expect, test } from 'vitest';
import { hex, noise, thrownBy } from '../support/bytes.mjs';

const key = noise(32);
const expected = (message, secret = key, bits = 256) =>
  hex(nobleHmac(noble[`sha3_${bits}`], Buffer.from(secret), Buffer.from(message)));

describe.each([
  ['node:crypto', crypto.createHmac],
  ['sha3-native', api.createHmac],
])('code written for node:crypto, on %s', (_, createHmac) => {
  const start = (options) => createHmac('sha3-256', key, options);

  test.each([224, 256, 384, 512])('takes keys of any length for SHA3-%i', (bits) => {
    for (let size = 150; size >= 0; size--) {
      const [secret, message] = [noise(size), noise(2 * size)];
      expect(createHmac(`SHA3-${bits}`, secret).update(message).digest('hex')).toBe(
        expected(message, secret, bits),
      );
    }
  });

  test('takes every form of key, and is done with it on return', async () => {
    const bytes = Uint8Array.from(key);
    const importKey = (isExtractable) =>
      crypto.subtle.importKey('raw', key, { name: 'HMAC', hash: 'SHA-256' }, isExtractable, [
        'sign',
      ]);
    const hmacs = [
      bytes,
      bytes.buffer,
      new DataView(bytes.buffer),
      new Uint32Array(bytes.buffer),
      crypto.createSecretKey(key),
      await importKey(true),
      await importKey(false),
    ].map((form) => createHmac('sha3-256', form));
    bytes.fill(0);
    for (const hmac of hmacs) expect(hmac.update('a').digest('hex')).toBe(expected('a'));
    expect(createHmac('sha3-256', 'clé').digest('hex')).toBe(expected('', 'clé'));
  });

  test('refuses what is no secret key', () => {
    for (const wrong of [undefined, null, 7, {}, [1]])
      expect(thrownBy(() => createHmac('sha3-256', wrong)).code).toBe('ERR_INVALID_ARG_TYPE');
    const { publicKey } = crypto.generateKeyPairSync('ed25519');
    expect(() => createHmac('sha3-256', publicKey)).toThrow(TypeError);
  });

  test('decodes a key that is text by the option encoding', () => {
    for (const encoding of ['hex', 'HEX', 'base64', 'base64url', 'latin1']) {
      expect(createHmac('sha3-256', key.toString(encoding), { encoding }).digest('hex')).toBe(
        expected(''),
      );
      expect(hex(start({ encoding }).digest())).toBe(expected(''));
    }
    for (const encoding of [undefined, null, '', 'buffer', 'utf8'])
      expect(createHmac('sha3-256', 'é', { encoding }).digest('hex')).toBe(expected('', 'é'));
    expect(start(null).digest('hex')).toBe(expected(''));
    expect(thrownBy(() => createHmac('sha3-256', 'a', { encoding: 'b' })).code).toBe(
      'ERR_UNKNOWN_ENCODING',
    );
  });

  test('updates and digests in any encoding', () => {
    const hmac = start();
    expect(hmac).toBeInstanceOf(Transform);
    expect(hmac.update('a').update('62', 'hex').update('Y\nw==', 'base64')).toBe(hmac);
    expect(thrownBy(() => hmac.update(5)).code).toBe('ERR_INVALID_ARG_TYPE');
    expect(hex(hmac.digest('buffer'))).toBe(expected('abc'));
    for (const encoding of ['HEX', 'base64', 'base64url', 'latin1', 'binary', 'utf16le'])
      expect(start().digest(encoding)).toBe(Buffer.from(expected(''), 'hex').toString(encoding));
  });

  test('is finalized by digest, and then gives an empty one', () => {
    const hmac = start();
    hmac.digest();
    expect([hmac.digest(), hmac.digest('hex')]).toEqual([Buffer.alloc(0), '']);
    expect(thrownBy(() => hmac.update('a')).code).toBe('ERR_CRYPTO_HASH_FINALIZED');
    expect(hmac.copy).toBeUndefined();
  });

  test('streams', async () => {
    const hmac = start({ highWaterMark: 100 });
    await pipeline(createReadStream(import.meta.filename, { highWaterMark: 64 }), hmac);
    expect(hex(hmac.read())).toBe(expected(readFileSync(import.meta.filename)));
    expect(await text(Readable.from(['a', 'bc']).pipe(start({ encoding: 'hex' })))).toBe(
      expected('abc'),
    );
  });

  test('mixes write with update, and can be read straight after end', () => {
    const hmac = start().update('a');
    hmac.write('62', 'hex');
    hmac.end('c');
    expect(hex(hmac.read())).toBe(expected('abc'));
    expect(() => hmac.update('d')).toThrow();
  });
});

// Where node:crypto gives no MAC, or that of another message, without an error.
describe('ours', () => {
  test('gives the MAC once after the stream has ended', () => {
    const hmac = api.createHmac('sha3-256', key).end('abc');
    hmac.read().fill(0);
    expect([hmac.digest('hex'), hmac.digest('hex')]).toEqual([expected('abc'), '']);
  });

  test('fails the stream on a write after digest', async () => {
    const hmac = api.createHmac('sha3-256', key);
    hmac.digest();
    expect((await once(hmac.end('late'), 'error'))[0].code).toBe('ERR_CRYPTO_HASH_FINALIZED');
  });

  test('loses nothing to a digest in an unknown encoding', () => {
    const hmac = api.createHmac('sha3-256', key).update('a');
    expect(thrownBy(() => hmac.digest('hax')).code).toBe('ERR_UNKNOWN_ENCODING');
    expect(hmac.digest('hex')).toBe(expected('a'));
  });

  test.each([
    [['sha3-256', '0xab', { encoding: 'hex' }], 'ERR_SHA3_MALFORMED_INPUT', 'key is not valid hex'],
    [['sha3-256', 'ab', 'hex'], 'ERR_INVALID_ARG_TYPE', 'options must be'],
    [['sha3-256', 'ab', { keyEncoding: 'hex' }], 'ERR_SHA3_UNKNOWN_OPTION', 'keyEncoding'],
    [['kmac256', 'ab'], 'ERR_SHA3_UNKNOWN_ALGORITHM', 'HMAC takes only'],
  ])('refuses %j', (args, code, cause) => {
    expect(thrownBy(() => api.createHmac(...args))).toMatchObject({
      code,
      message: expect.stringContaining(cause),
    });
  });
});
