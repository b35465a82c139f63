// The paths that depend on the kernels: small files, large ones on lanes and threads, and streams.
import { createHmac } from 'node:crypto';
import { keccak_256, shake128 } from '@noble/hashes/sha3.js';
import { kmac128, kt128, parallelhash256, tuplehash128 } from '@noble/hashes/sha3-addons.js';
import { expect, test } from 'vitest';
import { digestOf, Folder, hex, lines, passed } from './support.mjs';

const key = Buffer.from('a key that ends with a newline\n');
const personalization = Buffer.from('né');
const sizes = [70_000, 0, 300_001, 65_536, 65_537, 1, 90_000, 100_000, 136];
const files = Object.fromEntries(
  sizes.map((size) => [`f${size}`, Buffer.from(shake128(Buffer.from(`${size}`), { dkLen: size }))]),
);

test.each([
  ['', (data) => digestOf(data)],
  ['-a keccak_256 --threads 1', (data) => hex(keccak_256(data))],
  ['-a K12 --threads 5 -l 40', (data) => hex(kt128(data, { dkLen: 40 }))],
  [
    '-a kmac128 --key-file key --customization né',
    (data) => hex(kmac128(key, data, { dkLen: 32, personalization })),
  ],
  [
    '-a hmac-sha3-384 --key-file key',
    (data) => createHmac('sha3-384', key).update(data).digest('hex'),
  ],
  ['-a tuplehash128', (data) => hex(tuplehash128([data], { dkLen: 32 }))],
  ['-a parallelhash256', (data) => hex(parallelhash256(data, { dkLen: 64, blockLen: 8192 }))],
])('writes and checks files of every size, in argument order: "%s"', (flags, expected) => {
  const folder = new Folder({ ...files, key });
  const args = flags.split(' ').filter(Boolean);
  const inputs = Object.entries({ ...files, '-': files.f300001 });
  const names = inputs.map(([name]) => name);
  const list = lines(...inputs.map(([name, data]) => `${expected(data)}  ${name}`));
  const options = { input: files.f300001 };
  expect(folder.run([...args, ...names], options)).toEqual(passed(list));
  folder.write('list', list);
  expect(folder.run([...args, '-c', 'list'], options)).toEqual(
    passed(lines(...names.map((name) => `${name}: OK`))),
  );
});

test('checks large files of mixed algorithms in order, one of them alone on the threads', () => {
  const all = { ...files, lone: Buffer.alloc(2 ** 24 + 1, 'lone') };
  const tagOf = (name, i) =>
    name === 'lone' ? 'SHA3-224' : ['SHA3-256', 'SHA3-512'][(i >> 1) % 2];
  const list = Object.entries(all).map(
    ([name, data], i) => `${tagOf(name, i)} (${name}) = ${digestOf(data, tagOf(name, i))}`,
  );
  const folder = new Folder({ ...all, f90000: Buffer.alloc(90_000) });
  const { status, stdout } = folder.check(lines(...list));
  const verdicts = Object.keys(all).map(
    (name) => `${name}: ${name === 'f90000' ? 'FAILED' : 'OK'}`,
  );
  expect(stdout).toBe(lines(...verdicts));
  expect(status).toBe(1);
});
