// Lists in the forms that people publish: those that check, and the causes for those that cannot.
import { createHash } from 'node:crypto';
import { keccak_256 } from '@noble/hashes/sha3.js';
import { describe, expect, test } from 'vitest';
import { digestOf, Folder, hex, lines, passed } from './support.mjs';

const A = digestOf('abc');
const KECCAK_A = hex(keccak_256(Buffer.from('abc')));
const base64Of = (name, outputLength) =>
  createHash(name, { outputLength }).update('abc').digest('base64');
const check = (...args) => new Folder({ a: 'abc' }).check(...args);
const failed = (cause) => ({ status: 1, stderr: expect.stringContaining(cause) });

test('base64, lengths in tags and hex check in one list', () => {
  const list = [
    ...[224, 256, 384, 512].flatMap((bits) => [
      `SHA3-${bits} (a) = ${base64Of(`sha3-${bits}`)}`,
      `${base64Of(`sha3-${bits}`)} *a\r`,
    ]),
    `SHAKE128-256 (a) = ${digestOf('abc', 'shake128', 32)}`,
    `SHAKE256/512 (a) = ${base64Of('shake256', 64)}`,
    `SHAKE-256-384(a)= ${digestOf('abc', 'shake256', 48)}`,
    `SHAKE128_256 (a) = ${digestOf('abc', 'shake128', 32)}`,
    `SHA3 (a) = ${digestOf('abc', 'sha3-512')}`,
    `${A}  a`,
  ];
  expect(check(lines(...list), '--strict')).toEqual(passed('a: OK\n'.repeat(list.length)));
});

test('base64 fails for another file', () => {
  const { status, stdout } = new Folder({ a: 'abd' }).check(`${base64Of('sha3-256')}  a\n`);
  expect({ status, stdout }).toEqual({ status: 1, stdout: 'a: FAILED\n' });
});

test('words, and hex with a typing error, are not taken for base64', () => {
  const list = lines(
    'This is signed',
    `${A.slice(1)}G  a`,
    `${digestOf('abc', 'shake128', 32)}  a`,
  );
  expect(check(list, '-a', 'shake128')).toMatchObject({ status: 0, stdout: 'a: OK\n' });
});

test("OpenSSL 1.1.1's line for standard input checks", () => {
  const folder = new Folder({ list: `(stdin)= ${A}\n` });
  expect(folder.run(['-c', 'list'], { input: 'abc' })).toEqual(passed('-: OK\n'));
});

describe('a digest alone', () => {
  const checkBeside = (extension, text, ...args) =>
    new Folder({ 'd/a.tar': 'abc', [`d/a.tar.${extension}`]: text }).run([
      '-c',
      ...args,
      `d/a.tar.${extension}`,
    ]);

  test.each([
    ['sha3', A, []],
    ['sha3-256', `${A}\n`, []],
    ['SHA3_512', `\ufeff ${digestOf('abc', 'sha3-512').toUpperCase()}  \r\n\r\n`, []],
    ['sha3sum', Buffer.from(`\ufeff${A}\r\n`, 'utf16le'), []],
    ['sha3-384.txt', `# comment\n${base64Of('sha3-384')}\n`, []],
    ['keccak256', `0x${KECCAK_A}`, []],
    ['shake256', digestOf('abc', 'shake256', 64), []],
    ['shake128-256', digestOf('abc', 'shake128', 32), []],
    ['sha3', KECCAK_A, ['-a', 'keccak-256']],
  ])('checks the file beside a .%s', (extension, text, args) => {
    expect(checkBeside(extension, text, '--strict', ...args)).toEqual(passed('d/a.tar: OK\n'));
  });

  test.each([
    ['sha3', digestOf('other'), '1 computed checksum did NOT match'],
    ['sha3-256', KECCAK_A, 'is its KECCAK-256'],
    ['sha3-512', A, 'has 128 digits, not 64'],
    ['shake128-512', A, 'the tag says 512 bits'],
    ['sha3', lines(A, A), 'the line names no file'],
    ['txt', A, 'the line names no file'],
    ['sum', base64Of('sha3-256'), 'the line names no file'],
  ])('fails in a .%s with the cause %#', (extension, text, cause) => {
    expect(checkBeside(extension, text)).toMatchObject(failed(cause));
  });
});

test.each([
  ['sha224', 'a', 'its SHA-224, not its SHA3-224; that is SHA-2'],
  ['sha256', 'a', 'its SHA-256, not its SHA3-256; that is SHA-2, so check it with sha256sum'],
  ['sha384', '-', 'its SHA-384, not its SHA3-384; that is SHA-2'],
  ['sha512', 'a', 'its SHA-512, not its SHA3-512; that is SHA-2'],
  ['sha512-224', 'a', 'its SHA-512/224, not its SHA3-224; that is SHA-2'],
  ['sha512-256', 'a', 'that is SHA-2, so check it with shasum -a 512256'],
  ['blake2b512', 'a', 'check it with b2sum'],
  ['md5', 'a', 'it may be MD5'],
  ['sha1', 'a', 'it may be SHA-1'],
])('an untagged %s list for %s fails, and is named', (algorithm, name, cause) => {
  const folder = new Folder({ a: 'abc', list: `${digestOf('abc', algorithm)}  ${name}\n` });
  expect(folder.run(['-c', 'list'], { input: 'abc' })).toMatchObject(failed(cause));
});

test.each([[[]], [['-a', '256']]])(
  'each line that cannot be checked gets its cause, with %j',
  (args) => {
    const causes = [
      [`F a ${A}`, 'the digest comes after other text'],
      [`a ${A}`, 'the digest comes after other text'],
      [`notes.txt\t3\t${A}`, 'the digest comes after other text'],
      [`deadbeef ${base64Of('sha3-256')}`, 'the digest comes after other text'],
      [`${'long/path'.repeat(5)} ${A}`, 'the digest comes after other text'],
      [`F 20240101 ${A}`, 'the digest comes after other text'],
      [`F a ${A} 20240101`, 'the digest comes after other text'],
      [`F a ${base64Of('sha3-384')}`, 'the digest comes after other text'],
      [`F a ${digestOf('abc', 'shake128', 16)}`, 'the digest comes after other text'],
      [`a,${base64Of('sha3-384')}`, 'as in CSV'],
      [`${A}:a`, 'no space follows the digest'],
      [`${A.slice(1)}  a`, args.length === 0 ? 'an odd number of digits' : '64 digits, not 63'],
      [`SHA3 (a) = ${A.slice(2)}`, '62 digits is not SHA-3'],
      [`a,3,${A}`, 'as in CSV'],
      [`${A},a`, 'as in CSV'],
      [`"${A}";"my file"`, 'as in CSV'],
      [`| a | ${A} |`, 'a row of a table'],
      [`0x${A}  a`, "the prefix '0x'"],
      [`sha3-256:${A}  a`, "the prefix 'sha3-256:'"],
      [`a  352441c2  ${A}`, 'rhash --bsd'],
      [`${base64Of('sha3-256').slice(0, -1)}  a`, 'nor base64 with its padding'],
      [`SHA3-256 (a) = ${A.slice(1)}x`, 'not hexadecimal'],
      [`SHAKE128-512 (a) = ${A}`, 'the tag says 512 bits, but the digest has 256'],
      [`SHA256 (a) = ${digestOf('abc', 'sha256')}`, 'it is SHA-2'],
    ];
    const { status, stderr } = check(lines(...causes.map(([line]) => line)), '-w', ...args);
    const said = stderr.split('\n').filter((line) => /: \d+: (?!improperly)/.test(line));
    expect(said).toEqual(causes.map(([, cause]) => expect.stringContaining(cause)));
    expect(status).toBe(1);
  },
);
