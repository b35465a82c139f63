// What programs written for node:crypto pass.
import crypto from 'node:crypto';
import { createHash, Digest, hash, hashAsync, hashMany, HMAC, KMAC } from 'sha3-native';
import { expect, test } from 'vitest';
import { hex, noise, thrownBy } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

test('a secret KeyObject is a key, and no other is', async () => {
  const key = crypto.createSecretKey(noise(32));
  const expected = crypto.createHmac('sha3-256', key).update('a').digest('hex');
  const options = { key, encoding: 'hex' };
  expect([
    new HMAC('sha3-256', key).update('a').hexdigest(),
    createHash('hmac-sha3-256', { key }).update('a').digest('hex'),
    hash('hmac-sha3-256', 'a', options),
    await hashAsync('hmac-sha3-256', 'a', options),
    hashMany('hmac-sha3-256', ['a'], { ...options, key: [key] })[0],
  ]).toEqual(Array(5).fill(expected));
  expect(KMAC.hexdigest('kmac128', 'a', 32, key)).toBe(
    hex(references.kmac128(Buffer.from('a'), { key: key.export() })),
  );
  const { privateKey, publicKey } = crypto.generateKeyPairSync('ed25519');
  const webKey = await crypto.subtle.generateKey({ name: 'HMAC', hash: 'SHA-256' }, true, ['sign']);
  for (const [other, cause] of [
    [privateKey, 'key pair'],
    [publicKey, 'key pair'],
    [webKey, 'exportKey'],
  ]) {
    expect(thrownBy(() => new HMAC('sha3-256', other))).toMatchObject({
      code: 'ERR_INVALID_ARG_TYPE',
      message: expect.stringContaining(cause),
    });
  }
});

test('update can be given to forEach', () => {
  const list = ['a', Buffer.from('b'), 'é'];
  const digests = [crypto.createHash('sha3-256'), createHash('sha3-256'), new Digest()].map(
    (each) => {
      list.forEach(each.update, each);
      return each.digest('hex');
    },
  );
  expect(digests).toEqual(Array(3).fill(hex(references['sha3-256']('abé'))));
});

test.each(['', null, undefined, false, 0])("createHash's digest(%j) gives a Buffer", (encoding) => {
  expect(createHash('sha3-256').digest(encoding)).toEqual(
    crypto.createHash('sha3-256').digest(encoding),
  );
});

test('a Blob that cannot be read is refused with that cause', async () => {
  await expect(hashAsync('sha3-256', { size: 3, slice() {} })).rejects.toThrow('no arrayBuffer()');
});
