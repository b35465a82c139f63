// The paths that depend on the kernels: small files, large ones on lanes and threads, and streams.
import { createHash, createHmac } from 'node:crypto';
import { hash } from 'sha3-native';
import { expect, test } from 'vitest';
import { digestOf, Folder, lines, passed } from './support.mjs';

const key = Buffer.from('a key that ends with a newline\n');
// The small files and the large ones each add up to enough for the lanes and the threads.
const sizes = [
  ...[70_000, 0, 300_001, 65_536, 65_537, 1, 90_000, 2 ** 22, 136],
  ...Array.from({ length: 66 }, (_, i) => 65_000 + i),
];
const noise = (size) => createHash('shake128', { outputLength: size }).update(`${size}`).digest();
const files = Object.fromEntries(sizes.map((size) => [`f${size}`, noise(size)]));

// OpenSSL is the reference where it has the algorithm. Elsewhere the library's one-shot call is,
// which the conformance run checks: a JavaScript peer would take seconds on this much data.
const oneShot = (algorithm, options) => (data) =>
  hash(algorithm, data, { ...options, encoding: 'hex' });

test.each([
  ['', (data) => digestOf(data)],
  [
    '-a hmac_SHA3_384 --key-file key --threads 1',
    (data) => createHmac('sha3-384', key).update(data).digest('hex'),
  ],
  ['-a K12 --threads 5 -l 40', oneShot('kt128', { length: 40 })],
  [
    '-a kmac128 --key-file key --customization né',
    oneShot('kmac128', { key, customization: 'né' }),
  ],
  ['-a tuplehash128', (data) => oneShot('tuplehash128')([data])],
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
  const all = { ...files, lone: Buffer.alloc(2 ** 22, 'lone') };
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
