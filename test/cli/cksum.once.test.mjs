// Exchanges command lines and lists with GNU cksum, which knows SHA-3 from coreutils 9.8.
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { digestOf, Folder, isLinux, isWindows, lines, passed } from './support.mjs';

const CKSUM = process.env.SHA3_TEST_CKSUM ?? 'cksum';
const knowsSha3 = spawnSync(CKSUM, ['-a', 'sha3', '-l', '256'], { input: '' }).status === 0;
// One that was asked for by name must work.
const isSkipped = !knowsSha3 && process.env.SHA3_TEST_CKSUM === undefined;
if (isSkipped && isLinux)
  console.warn('Not tested against GNU cksum: name one that knows sha3 in SHA3_TEST_CKSUM.');

const A = digestOf('abc');
const BASE64_A = 'Ophdp0/iJbIEXBcta9OQvYVfCG4+nVJbRr/iRRFDFTI=';
const run = (command) => new Folder({ a: 'abc' }).run(command.split(' '));

test.each([
  ['-a sha3 -l 256 a', `SHA3-256 (a) = ${A}`],
  ['-a sha3 -l 224 --untagged -t -b a', `${digestOf('abc', 'sha3-224')} *a`],
  ['-a sha3 -l 256 --base64 a', `SHA3-256 (a) = ${BASE64_A}`],
  ['--ba --tag --u -b -t a', `${BASE64_A}  a`],
  ['--base64 --no-names a', BASE64_A],
  ['--b a', `${A} *a`],
])('"%s"', (command, line) => {
  expect(run(command)).toEqual(passed(lines(line)));
});

test.each([
  ['-a sha3 a', 'needs --length 224, 256, 384 or 512'],
  ['-a sha3 -l 32 a', "384 or 512 bits, not '32'"],
  ['-a sha3 -l 256 -t a', '--text needs --untagged'],
  ['-a sha3 -c --key-file a a', 'takes no --key-file'],
  ['--raw --base64 a', '--raw cannot be used with --base64'],
])('refuses "%s"', (command, cause) => {
  expect(run(command)).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(cause) });
});

test('--debug names the back end, and --help how to build another', () => {
  expect(run('--debug a')).toMatchObject({
    stdout: `${A}  a\n`,
    stderr: expect.stringContaining('back end: '),
  });
  expect(run('--help').stdout).toContain('sha3-native --build-addon');
});

describe.skipIf(isSkipped || isWindows)('GNU cksum', () => {
  const files = {
    a: 'abc',
    'é x': 'two\n',
    empty: '',
    'b\\s': '1',
    'n\nl': '2',
    'c\rr': '3',
    'cr\r': '4',
  };
  const names = Object.keys(files);

  test.each([
    '224',
    '+0256',
    '256 --untagged',
    '384 --base64',
    '384 --base64 --untagged',
    '512 --base64 --untagged -t -b',
    '224 --tag --untagged --base64 -b -t',
    '512 --untagged -b --tag',
  ])('writes the same list with -l %s, and each checks it', (flags) => {
    const folder = new Folder(files);
    const args = ['-a', 'sha3', '-l', ...flags.split(' '), ...names];
    const { stdout: list } = folder.exec(CKSUM, args);
    expect(folder.run(args)).toEqual(passed(list));
    expect(folder.check(list, '--quiet', '--strict')).toEqual(passed(''));
    const checking = ['-a', 'sha3', '-l', '256', '-c', '--base64', '--quiet', '--strict', 'list'];
    expect(folder.run(checking)).toEqual(passed(''));
    expect(folder.exec(CKSUM, checking)).toEqual(passed(''));
  });

  test.each(['-z', '--raw', '--raw --tag -z'])('writes the same bytes with %s', (flags) => {
    const folder = new Folder(files);
    const args = ['-a', 'sha3', '-l', '256', ...flags.split(' '), 'n\nl'];
    const options = { encoding: 'latin1' };
    expect(folder.run(args, options)).toEqual(passed(folder.exec(CKSUM, args, options).stdout));
  });

  test.each(['-t', '-b', '--tag', '--base64'])('checks our own list with %s', (flag) => {
    const folder = new Folder(files);
    folder.write('list', folder.run([flag, ...names]).stdout);
    const { status, stdout } = folder.exec(CKSUM, ['-a', 'sha3', '-c', '--strict', 'list']);
    expect([status, stdout.match(/: OK$/gm).length]).toEqual([0, names.length]);
  });
});
