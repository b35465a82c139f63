// Exchanges lists with the real sha3sum, RHash and OpenSSL.
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { Folder, lacks, lines, passed } from './support.mjs';

const PLAIN = { a: 'abc', 'é x': 'one\r\ntwo\rthree\n', empty: '', large: 'x\r\n'.repeat(2e5) };
const allOk = (names) => passed(lines(...names.map((name) => `${name}: OK`)));

describe.skipIf(lacks('sha3sum'))("Perl's sha3sum", () => {
  const files = {
    ...PLAIN,
    'back\\slash': '1011',
    'new\nline': '0110 0001 101',
    '*c\rr': '',
    nul: 'a\0\r\n',
    lateNul: `${'a'.repeat(512)}\0\r\n`,
    thirdOdd: '\x01\x01ab\r\n',
    mostlyOdd: '\x01\x01\x01b\r\n',
    cutUtf8: `a${'é'.repeat(300)}\r\n`,
    latin1: Buffer.from('ééé\r\n', 'latin1'),
  };
  const names = Object.keys(files);

  test.each(['224', '256 -b', '384 -U', '512 -0', '128000', '256000 --tag', '256 --tag'])(
    'writes the same list with -a %s, and each checks it',
    (flags) => {
      const folder = new Folder(files);
      const args = ['-a', ...flags.split(' '), ...names];
      const { stdout: list } = folder.exec('sha3sum', args);
      expect(folder.run(args)).toEqual(passed(list));
      expect(folder.check(list, '-q', '--strict')).toEqual(passed(''));
      expect(folder.exec('sha3sum', ['-cq', '--strict', 'list'])).toEqual(passed(''));
    },
  );

  test('its list of a name that ends with CR verifies', () => {
    const folder = new Folder({ 'Icon\r': 'abc' });
    expect(folder.check(folder.exec('sha3sum', ['Icon\r']).stdout, '-q')).toEqual(passed(''));
  });
});

describe.skipIf(lacks('rhash'))('RHash', () => {
  const names = Object.keys(PLAIN);

  test.each(['--sha3-256', '--sha3-384 --bsd --uppercase', '--sha3-256 --base64'])(
    'its list with %s verifies',
    (flags) => {
      const folder = new Folder(PLAIN);
      const stdin = { input: 'abc' };
      folder.write(
        'list',
        folder.exec('rhash', [...flags.split(' '), ...names, '-'], stdin).stdout,
      );
      expect(folder.run(['-c', 'list'], stdin)).toEqual(allOk([...names, '-']));
    },
  );

  test.each([
    ['--sha3-512 é', 'write the list with rhash --bsd'],
    ['--crc32 --md5 cafe', 'write the list with rhash --bsd'],
    ['--base32 é', 'the digest is not hexadecimal'],
  ])('its list with %s is refused with the cause', (flags, cause) => {
    const folder = new Folder({ é: 'abc', cafe: 'abc' });
    const { stdout: list } = folder.exec('rhash', ['--sha3-256', ...flags.split(' ')]);
    const { status, stderr } = folder.check(list);
    expect(stderr).toContain(cause);
    expect(status).toBe(1);
  });

  test('with --bsd, each of its several digests is checked', () => {
    const folder = new Folder(PLAIN);
    const { stdout } = folder.exec('rhash', ['--sha3-256', '--sha3-512', '--bsd', 'a']);
    expect(folder.check(stdout, '--strict')).toEqual(allOk(['a', 'a']));
  });

  test.each(['-t', '-b', '--tag'])('checks our list with %s', (flag) => {
    const folder = new Folder(PLAIN);
    folder.write('list', folder.run([flag, ...names]).stdout);
    const { status, stdout } = folder.exec('rhash', ['--sha3-256', '-c', 'list']);
    expect(stdout.match(/ OK *$/gm).length).toBeGreaterThanOrEqual(names.length);
    expect(status).toBe(0);
  });
});

describe.skipIf(lacks('openssl'))('OpenSSL', () => {
  const names = Object.keys(PLAIN);

  // Version 1.1.1 has no such option, and the latest have no default.
  const hasXofLength = spawnSync('openssl', ['dgst', '-shake128', '-xoflen', '1']).status === 0;
  const xofLength = (length) => (hasXofLength ? ` -xoflen ${length}` : '');

  test.each([
    ['-sha3-256', []],
    ['-sha3-512 -r', []],
    [`-shake128${xofLength(16)}`, []],
    [`-shake256${xofLength(50)} -r`, ['-a', 'shake256']],
    ['-sha3-256 -hmac abc', ['--key-file', 'a']],
  ])('its list with %s verifies', (flags, args) => {
    const folder = new Folder(PLAIN);
    const { stdout } = folder.exec('openssl', ['dgst', ...flags.split(' '), ...names]);
    expect(folder.check(stdout, '--strict', ...args)).toEqual(allOk(names));
  });

  test.each(['-sha3-256', '-sha3-256 -r'])(
    'its line for standard input with %s verifies',
    (flags) => {
      const folder = new Folder();
      const stdin = { input: 'abc' };
      folder.write('list', folder.exec('openssl', ['dgst', ...flags.split(' ')], stdin).stdout);
      expect(folder.run(['-c', 'list'], stdin)).toEqual(allOk(['-']));
    },
  );

  // It has no way to check a list, other than to write it again.
  test('writes with -r what we write with -b', () => {
    const folder = new Folder(PLAIN);
    const { stdout } = folder.exec('openssl', ['dgst', '-sha3-256', '-r', ...names]);
    // On Windows it ends lines with CRLF.
    expect(folder.run(['-b', ...names])).toEqual(passed(stdout.replaceAll('\r\n', '\n')));
  });
});
