import assert from 'node:assert/strict';
import { randomFillSync } from 'node:crypto';
import { createReadStream, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import * as api from 'sha3-native';
import * as qsc from 'sha3-native/qsc';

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

const libraries = readdirSync(dirname(path))
  .filter((name) => name.startsWith('lib.es'))
  .map((name) => join(dirname(path), name));

async function smallFiles() {
  for await (const result of api.hashFiles('sha3-256', libraries))
    assert.deepEqual(result.digest, api.sha3_256(readFileSync(result.path)));
}

async function streams() {
  const end = 2 ** 20;
  const expected = api.sha3_256(content.subarray(0, end + 1));
  const tap = api.hashThrough('sha3-256');
  const direct = [1, 2, 3].map(() => api.hashAsync('sha3-256', createReadStream(path, { end })));
  const piped = pipeline(createReadStream(path, { end }), tap.resume()).then(() => tap.digest());
  assert.deepEqual(await Promise.all([...direct, piped]), Array(4).fill(expected));
}

function blockingThreads(part) {
  assert.deepEqual(api.kt128(data, { threads: 3 }), api.kt128(data));
  for (const messages of [{ data: part, size: 256 }, Array(4).fill(part.subarray(0, 99_999))])
    assert.deepEqual(
      api.hashMany('sha3-256', messages, { threads: 2 }),
      api.hashMany('sha3-256', messages),
    );
}

async function secondBinary(part) {
  for (const [name, options] of [
    ['kpa256', { key }],
    ['kmac512', { key, hazardousForgeablePadding: true }],
  ]) {
    assert.deepEqual(await qsc.hashAsync(name, part, options), qsc.hash(name, part, options));
    const messages = { data: part, size: 256 };
    assert.deepEqual(
      await qsc.hashManyAsync(name, messages, options),
      qsc.hashMany(name, messages, options),
    );
  }
}

async function encryptedFile(scratch) {
  const folder = mkdtempSync(join(scratch, 'round-'));
  const [sealed, opened] = [join(folder, 'sealed'), join(folder, 'opened')];
  await qsc.CSX.encryptFile(data.subarray(0, 64), path, sealed, { mode: 'qmac' });
  await qsc.CSX.decryptFile(data.subarray(0, 64), sealed, opened);
  assert(readFileSync(opened).equals(content));
  await rm(folder, { recursive: true });
}

/**
 * One round of every kind of job that runs on the pool, each checked against the blocking call.
 * A round that is cut short leaves files in `scratch`.
 */
export function mixedLoad(scratch) {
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
    smallFiles(),
    streams(),
    blockingThreads(part),
    secondBinary(part),
    encryptedFile(scratch),
  ]);
}
