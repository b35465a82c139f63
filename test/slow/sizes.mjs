// Lengths past 32 bits. Needs about 6 GiB of memory.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { mkdtempSync, openAsBlob, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { Keccak, shake128 } from '@noble/hashes/sha3.js';
import { Digest, hash, hashAsync, hashFile, hashMany, importState } from 'sha3-native';

const MiB = 2 ** 20;

test('one byte, then one update of 2^32 - 1 bytes (CVE-2022-37454)', () => {
  const digest = new Digest.SHA3_224(Buffer.alloc(1)).update(Buffer.alloc(2 ** 32 - 1));
  assert.equal(digest.hexdigest(), 'c5bcc3bc73b5ef45e91d2d7c70b64f196fac08eee4e4acf6e6571ebe');
});

test('offsets past 2^31, and a tree over 4 GiB', async () => {
  const data = Buffer.alloc(2 ** 32);
  data.write('the end', 2 ** 32 - 7);
  const expected = ['the', ' end'].map((text) => createHash('sha3-256').update(text).digest('hex'));
  assert.deepEqual(
    hashMany('sha3-256', { data, offsets: [2 ** 32 - 7, 2 ** 32 - 4, 2 ** 32] }, 'hex'),
    expected,
  );
  assert.deepEqual(await hashAsync('kt128', data), hash('kt128', data));
});

test('a Blob of a file over 4 GiB, whose size Node 20 reports modulo 2^32', async (t) => {
  const directory = mkdtempSync(join(tmpdir(), 'sha3-slow-'));
  t.after(() => rmSync(directory, { recursive: true }));
  const path = join(directory, 'sparse');
  writeFileSync(path, 'hello');
  truncateSync(path, 2 ** 32 + 5);
  const [blob, expected] = [await openAsBlob(path), await hashFile('kt128', path)];
  for (const input of [blob, new File([blob], 'name')])
    assert.deepEqual(await hashAsync('kt128', input), expected);
});

test('a customization whose length in bits passes 2^32', () => {
  const customization = Buffer.alloc(512 * MiB + 1, 7);
  // SP 800-185 by hand, on noble's sponge: left_encode(168), an empty name, left_encode(2^32 + 8).
  const header = Buffer.of(1, 168, 1, 0, 5, 1, 0, 0, 0, 8);
  const zeros = Buffer.alloc((168 - ((header.length + customization.length) % 168)) % 168);
  const expected = [header, customization, zeros, Buffer.from('abc')].reduce(
    (sponge, piece) => sponge.update(piece),
    new Keccak(168, 0x04, 32),
  );
  assert.deepEqual(hash('cshake128', 'abc', { customization }), Buffer.from(expected.digest()));
});

test('more than 4 GiB squeezed, and a state saved after that', () => {
  const [ours, theirs] = [
    new Digest.SHAKE_128('seed'),
    shake128.create().update(Buffer.from('seed')),
  ];
  const expected = Buffer.alloc(256 * MiB + 1);
  for (let part = 0; part < 16; part++)
    assert(ours.squeeze(expected.length).equals(theirs.xofInto(expected)), `part ${part}`);
  assert.deepEqual(importState(ours.exportState()).squeeze(999), Buffer.from(theirs.xof(999)));
});
