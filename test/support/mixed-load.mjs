import assert from 'node:assert/strict';
import { randomFillSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Readable } from 'node:stream';
import * as api from 'sha3-native';

const data = randomFillSync(Buffer.alloc(5 << 20));
const shared = new Uint8Array(new SharedArrayBuffer(data.length));
shared.set(data);
const key = data.subarray(0, 32);
const path = createRequire(import.meta.url).resolve('typescript');
const content = readFileSync(path);

async function sameAsBlocking(name, input, options, bytes = input) {
  assert.deepEqual(await api.hashAsync(name, input, options), api.hash(name, bytes, options));
}

async function batch(name, messages, options) {
  assert.deepEqual(
    await api.hashManyAsync(name, messages, options),
    api.hashMany(name, messages, options),
  );
}

async function files() {
  const expected = api.hash('turboshake128', content, 'hex');
  for await (const { digest } of api.hashFiles('turboshake128', [path, path, path], 'hex'))
    assert.equal(digest, expected);
  assert.deepEqual(await api.hashFile('kt128', path), api.hash('kt128', content));
}

/** One round of every kind of job that runs on the pool, each checked against the blocking call. */
export function mixedLoad() {
  const part = data.subarray(0, 1 << 20);
  return Promise.all([
    sameAsBlocking('kt128', data),
    sameAsBlocking('parallelhash128', shared),
    ...[1, 2, 3, 4].map((skip) => sameAsBlocking('sha3-256', part.subarray(skip))),
    sameAsBlocking('cubehash-256', part),
    sameAsBlocking('kmacxof128', Readable.from([part]), { key, length: 600_000 }, part),
    batch('hmac-sha3-256', { data: part, size: 256 }, { key }),
    batch('kmac256', Array(2000).fill('message'), { key: Array(2000).fill(key) }),
    files(),
  ]);
}
