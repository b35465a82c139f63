import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { backend, getHashes } from 'sha3-native';
import { expect, test } from 'vitest';
import { CLI, digestOf, Folder, hex, isLinux, lines, messages, passed } from './support.mjs';

const manifest = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
const A = digestOf('abc');
const run = (command, options) =>
  new Folder({ a: 'abc', empty: '', '-c': 'abc' }).run(command.split(' ').filter(Boolean), options);

test.each([
  ['', `${A}  -\n`],
  ['- a -', lines(`${A}  -`, `${A}  a`, `${digestOf('')}  -`)],
  ['a -ba224', `${digestOf('abc', 'sha3-224')} *a\n`],
  ['--alg=256000 --tag -b a', `SHAKE256 (a) = ${digestOf('abc', 'shake256', 136)}\n`],
  ['-a 128000 -l 3 --no-names a a', lines(...Array(2).fill(digestOf('abc', 'shake128', 3)))],
  ['-z a empty', `${A}  a\0${digestOf('')}  empty\0`],
  ['-t -- -c', `${A}  -c\n`],
  ['--list', lines(...getHashes())],
])('"%s"', (command, stdout) => {
  expect(run(command, { input: 'abc' })).toEqual(passed(stdout));
});

test('--raw writes the bytes alone', () => {
  expect(hex(run('--raw a empty', { encoding: 'buffer' }).stdout)).toBe(A + digestOf(''));
});

test('gives each large file its own long digest', () => {
  const files = { a: Buffer.alloc(2 ** 21, 'a'), b: Buffer.alloc(2 ** 21, 'b') };
  const digests = Object.values(files).map((data) => digestOf(data, 'shake128', 70_000));
  expect(new Folder(files).run(['-ashake128', '-l70000', '--no-names', 'a', 'b'])).toEqual(
    passed(lines(...digests)),
  );
});

test('--version names the back end, and --help the default of Perl', () => {
  const start = `sha3-native ${manifest.version}\nback end: ${backend.name} `;
  expect(run('--version').stdout.slice(0, start.length)).toBe(start);
  expect(run('-h').stdout).toContain("Perl's default is 224");
});

test('-0 ends a message inside a byte', () => {
  // NIST's example of the five bits 11001, and the CubeHash submission's answer for the bits 11.
  expect(run('-0', { input: '100 11\n' }).stdout).toBe(
    '7b0047cf5a456882363cbf0fb05322cf65f4b7059a46365e830132e3b5d957af ^-\n',
  );
  expect(run('-0 -a cubehash-224', { input: '11' }).stdout).toBe(
    'e9204754614a1fda8c80e81616f502a323cda8464df6c2a4f304c62c ^-\n',
  );
  expect(run('-0 -a kt128', { input: '11' }).stderr).toContain('a multiple of 8');
});

test('takes the key from standard input', () => {
  const fromFile = run('-a kmac128 --key-file a empty');
  expect(run('-a kmac128 --key-file - empty', { input: 'abc' })).toEqual(passed(fromFile.stdout));
});

test.each([
  ['--nonsense', "unrecognized option '--nonsense'"],
  ['--build-addon a', 'takes no other argument'],
  ['-x', "invalid option -- 'x'"],
  ['--st', 'ambiguous: --status, --strict'],
  ['-a', 'requires an argument'],
  ['--tag=1', "doesn't allow an argument"],
  ['-a sha3-255', 'The nearest names are sha3-256'],
  ['--strict', 'meaningful only when verifying'],
  ['-c -z', 'meaningless when verifying'],
  ['--tag -t', '--tag cannot be used with --text'],
  ['-b -U', '--binary cannot be used with --UNIVERSAL'],
  ['-l 16', 'sha3-256 takes no --length'],
  ['-a shake128 -l 0', '--length must be a whole number'],
  ['--threads 1.5', '--threads must be a whole number'],
  ['-a kmac128', 'kmac128 needs --key-file'],
  ['-a kmac128 --key-file a -l 3', 'at least 4'],
  ['--key-file a', 'sha3-256 takes no --key-file'],
  ['-a kmac128 --key-file empty', 'the file is empty'],
  ['-a kmac128 --key-file gone', 'No such file or directory'],
  ['-a kmac128 --key-file -', 'both the key and the data'],
  ['-a kmac128 --key=secret', 'a key never goes on the command line'],
])('refuses "%s"', (command, cause) => {
  const { status, stdout, stderr } = run(command);
  expect(stderr).toContain(cause);
  expect(stderr).not.toContain('secret');
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
});

test('reports what it cannot read, and goes on', () => {
  expect(run('gone . a')).toEqual({
    status: 1,
    stdout: `${A}  a\n`,
    stderr: messages('gone: No such file or directory', '.: Is a directory'),
  });
});

test('reports a back end that cannot be loaded without a stack trace', () => {
  const { status, stderr } = run('a', { env: { ...process.env, SHA3_NATIVE_BACKEND: 'none' } });
  expect(stderr).toMatch(/^sha3-native: .*SHA3_NATIVE_BACKEND.*\n$/);
  expect(status).toBe(1);
});

test('loads neither the network nor the terminal for a small file', () => {
  const report = `process.on('exit', () => require('fs').writeSync(2,
    [...process.moduleLoadList, ...Object.keys(require.cache)].join('\\n')))`;
  const folder = new Folder({ a: 'abc', 'report.cjs': report });
  const { stderr } = folder.exec(process.execPath, ['-r', './report.cjs', CLI, 'a']);
  expect(stderr).toContain('cli.js');
  expect(stderr).not.toMatch(/NativeModule (net|tty)$/m);
});

test.runIf(isLinux)(
  'among many small files, those that misreport their size are read whole',
  () => {
    const folder = new Folder({ é: Buffer.alloc(2 ** 16, 'data') });
    // The first reports no bytes, and the second a whole page.
    const misreported = ['/proc/sys/kernel/ostype', '/sys/devices/system/cpu/possible'];
    const names = [...misreported.filter(existsSync), ...Array(70).fill('é')];
    const lineFor = (name) => `${digestOf(readFileSync(resolve(folder.path, name)))}  ${name}`;
    expect(folder.run(names)).toEqual(passed(lines(...names.map(lineFor))));
  },
);
