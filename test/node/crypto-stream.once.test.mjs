// The objects of createHash and createHmac in the hands of other calls, and of Vue.
import crypto from 'node:crypto';
import { once } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { ref } from '@vue/reactivity';
import * as api from 'sha3-native';
import { describe, expect, test } from 'vitest';
import { noise, thrownBy } from '../support/bytes.mjs';

const data = noise(100_000);

describe.each([
  ['createHash', (from) => from.createHash('shake256', { outputLength: 50 })],
  ['createHmac', (from) => from.createHmac('sha3-256', 'key')],
])('an object of %s', (_, create) => {
  const expected = (...parts) => create(crypto).update(Buffer.concat(parts)).digest('hex');
  const [before, after] = [noise(3), noise(5)];

  test('goes on from where a call has left it', async () => {
    const object = create(api).update(before);
    await api.hashAsync('kt128', data, { also: [object] });
    const tap = api.hashThrough(object);
    await buffer(Readable.from([data]).pipe(tap));
    await tap.released;
    const last = api.hashThrough(object.update(after), 'hex').end();
    for (const digest of [await last.digest(), await last.digest()])
      expect(digest).toBe(expected(before, data, data, after));
    await expect(api.hashAsync('kt128', data, { also: [object] })).rejects.toMatchObject({
      code: 'ERR_CRYPTO_HASH_FINALIZED',
    });
  });

  test('refuses other calls meanwhile, and is as it was after a failure', async () => {
    const object = create(api).update(before);
    const input = new PassThrough();
    const call = api.hashAsync('kt128', input, { also: [object] });
    input.write(data);
    for (const other of [() => object.update('a'), () => object.digest()])
      expect(thrownBy(other).code).toBe('ERR_SHA3_BUSY');
    expect((await once(object.end(), 'error'))[0].code).toBe('ERR_SHA3_BUSY');
    input.destroy(new Error('cut'));
    await expect(call).rejects.toThrow('cut');
    expect(object.digest('hex')).toBe(expected(before));
  });

  test('works in a ref of Vue', () => {
    expect(ref(create(api)).value.update(before).digest('hex')).toBe(expected(before));
  });
});
