// Uses every kind of call once. expected.json comes from OpenSSL, @noble/hashes and a model of KPA.
const assert = require('node:assert/strict');
const { createReadStream, readFileSync } = require('node:fs');
const { pipeline } = require('node:stream/promises');
const sha3 = require('sha3-native');
require('sha3-native/asn1');

const FILE = 'sample.bin';
const expected = JSON.parse(readFileSync('expected.json', 'utf8'));
const sample = new Uint8Array(readFileSync(FILE));
const prefixes = expected.prefixes.map((_, i) => sample.subarray(0, i * i * 500));

function inMemory() {
  assert.equal(sha3.sha3_256(sample, 'hex'), expected.sha3);
  assert.equal(sha3.sha3_256('').toString('hex'), expected.prefixes[0]);
  assert.equal(sha3.hash('kt128', sample.buffer, 'hex'), expected.kt128);
  assert.deepEqual([...sha3.hashMany('sha3-256', prefixes, 'hex')], [...expected.prefixes]);
  const mac = new sha3.KMAC('kmac256', 64, sample.subarray(0, 32)).update(prefixes[1]);
  assert.ok(mac.verify(expected.kmac));
  const saved = new sha3.Digest('sha3-256', sample.subarray(0, 77)).exportState();
  assert.equal(sha3.importState(saved).update(sample.subarray(77)).hexdigest(), expected.sha3);
  assert.throws(() => sha3.sha3_256(5), { code: 'ERR_INVALID_ARG_TYPE' });
}

function nativeOnly() {
  require('sha3-native/hkds');
  require('sha3-native/skdp');
  const keyed = { key: sample.subarray(0, 32), length: 32, encoding: 'hex' };
  assert.equal(require('sha3-native/qsc').hash('kpa256', prefixes[3], keyed), expected.kpa);
}

async function offThread() {
  const shared = new Uint8Array(new SharedArrayBuffer(sample.length));
  shared.set(sample);
  for (const input of [sample, shared, new Blob([sample]), new Blob([sample]).stream()]) {
    assert.equal(await sha3.hashAsync('sha3-256', input, 'hex'), expected.sha3);
  }
  const options = { encoding: 'hex', threads: 2 };
  assert.equal(await sha3.hashAsync('kt128', sample, options), expected.kt128);
  const digests = await sha3.hashManyAsync('sha3-256', prefixes, options);
  assert.deepEqual([...digests], [...expected.prefixes]);
  const controller = new AbortController();
  const aborted = sha3.hashAsync('sha3-256', sample, { signal: controller.signal });
  controller.abort();
  await assert.rejects(aborted, { name: 'AbortError' });
}

async function fromFiles() {
  assert.equal(sha3.Digest.fileSync(FILE).hexdigest(), expected.sha3);
  assert.equal(await sha3.hashFile('sha3-256', FILE, 'hex'), expected.sha3);
  assert.equal(await sha3.hashFile('kt128', FILE, 'hex'), expected.kt128);
  const results = [];
  for await (const { digest, error } of sha3.hashFiles('sha3-256', [FILE, 'absent', FILE], 'hex')) {
    results.push(digest ?? error.code);
  }
  assert.deepEqual(results, [expected.sha3, 'ENOENT', expected.sha3]);
  const stream = sha3.createHash('sha3-256');
  await pipeline(createReadStream(FILE), stream);
  assert.equal(stream.digest('hex'), expected.sha3);
}

async function fromStreams() {
  const file = createReadStream(FILE);
  const tap = sha3.hashThrough('kt128', { encoding: 'hex', expected: expected.kt128 }).resume();
  const hash = new sha3.Digest();
  await Promise.all([hash.updateAsync(file), pipeline(file, tap)]);
  assert.equal(hash.hexdigest(), expected.sha3);
  assert.equal(await tap.digest(), expected.kt128);
  await assert.rejects(sha3.hashAsync('sha3-256', file), { code: 'ERR_SHA3_INPUT_SPENT' });
}

module.exports = async function exercise() {
  inMemory();
  if (sha3.backend.name !== 'wasm') nativeOnly();
  await offThread();
  await fromFiles();
  await fromStreams();
  return sha3.backend;
};
