import { keccak_256 } from '@noble/hashes/sha3.js';
import { describe, expect, test } from 'vitest';
import { CLI, digestOf, Folder, hex, lines, messages, passed } from './support.mjs';

const A = digestOf('abc');
const KECCAK_A = hex(keccak_256(Buffer.from('abc')));
const WRONG = digestOf('other');
const NO_LINES = 'no properly formatted SHA3 checksum lines found';
const ONE_MISMATCH = 'WARNING: 1 computed checksum did NOT match';

const folder = () => new Folder({ a: 'abc', 'Users é.txt': 'abc' });
const check = (...args) => folder().check(...args);

describe('lists as people save them', () => {
  const clean = lines(`${A}  a`, `SHA3-256 (Users é.txt) = ${A}`, `${A}  Users é.txt`);
  const crlf = clean.replaceAll('\n', '\r\n');
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  test.each([
    ['CRLF', crlf],
    ['CR', clean.replaceAll('\n', '\r')],
    ['a BOM', `\ufeff${clean}`],
    ['a BOM on each of several joined lists', clean.replace(/^(?=.)/gm, '\ufeff')],
    ['UTF-16 from PowerShell', utf16(`\ufeff${crlf}`)],
    ['UTF-16 with no BOM', utf16(clean)],
    ['big-endian UTF-16', utf16(`\ufeff${clean}`).swap16()],
    ['upper-case hex', clean.replaceAll(A, A.toUpperCase())],
    ['blank lines and comments', `# one\n\n \t\r\n; two\n${clean}\n`],
    ['no last newline', clean.trimEnd()],
    ['one space', clean.replaceAll('  ', ' ')],
    ['a tab', clean.replaceAll('  ', '\t')],
    ['blanks around lines and names', clean.replaceAll('  ', '    ').replace(/^.+$/gm, ' \t$& ')],
    ['Windows-1252', Buffer.from(clean, 'latin1')],
    ['decomposed accents', clean.normalize('NFD')],
  ])('%s', (_, list) => {
    const { status, stdout, stderr } = check(list, '--strict');
    expect({ status, stdout: stdout.normalize(), stderr }).toEqual(
      passed(lines('a: OK', 'Users é.txt: OK', 'Users é.txt: OK')),
    );
  });

  test('a UTF-16 character that two reads split', () => {
    const start = `\ufeff#${'-'.repeat(2 ** 16 - 70)}\n${A}  `;
    expect(utf16(start).length).toBe(2 ** 17 - 2);
    expect(new Folder({ '🙂': 'abc' }).check(utf16(`${start}🙂\n`))).toEqual(passed('🙂: OK\n'));
  });

  test('UTF-32 and NUL-ended lists are refused by name', () => {
    expect(check(Buffer.from('fffe000061000000', 'hex')).stderr).toContain('UTF-32');
    expect(check(`${A}  a\0${A}  a\0`).stderr).toContain('--zero');
  });
});

describe('results', () => {
  const mixed = lines(`${A}  a`, 'junk', `${WRONG}  a`, `${A}  gone`);
  const missing = 'gone: No such file or directory';
  const failures = lines('a: FAILED', 'gone: FAILED open or read');
  const [malformed, unreadable] = [
    'WARNING: 1 line is improperly formatted',
    'WARNING: 1 listed file could not be read',
  ];
  const totals = [malformed, unreadable, ONE_MISMATCH];
  const lineTwo = 'list: 2: improperly formatted SHA3 checksum line';

  test.each([
    [[], `a: OK\n${failures}`, [missing, ...totals]],
    [['-qw'], failures, [lineTwo, missing, ...totals]],
    [['--status'], '', [missing]],
    [['--ignore-missing'], 'a: OK\na: FAILED\n', [malformed, ONE_MISMATCH]],
  ])('with %j', (args, stdout, stderr) => {
    expect(check(mixed, ...args)).toEqual({ status: 1, stdout, stderr: messages(...stderr) });
  });

  test('in the plural', () => {
    expect(check(mixed + mixed).stderr).toContain(
      messages(
        'WARNING: 2 lines are improperly formatted',
        'WARNING: 2 listed files could not be read',
        'WARNING: 2 computed checksums did NOT match',
      ),
    );
  });

  test('a malformed line fails only with --strict', () => {
    const list = lines(`${A}  a`, 'junk');
    expect([check(list).status, check(list, '--strict').status]).toEqual([0, 1]);
  });

  test.each([
    ['', [], [`list: ${NO_LINES}`]],
    [`MD5 (a) = 00\n`, [], ['list: 1: MD5 is not an algorithm of --list', `list: ${NO_LINES}`]],
    [`${A}  gone\n`, ['--ignore-missing'], ['list: no file was verified']],
  ])('nothing verified is a failure: %j', (list, args, stderr) => {
    expect(check(list, ...args)).toEqual({ status: 1, stdout: '', stderr: messages(...stderr) });
  });

  test('goes on after a missing list', () => {
    expect(check(`${A}  a\n`, 'gone')).toEqual({
      status: 1,
      stdout: 'a: OK\n',
      stderr: messages(missing),
    });
  });

  test.each([`${A}  stdin`, `SHA3-256 (stdin) = ${A}`])(
    'a lost file is not read from standard input: %s',
    (line) => {
      const { status, stdout } = new Folder({ list: line }).run(['-c', 'list'], { input: 'abc' });
      expect({ status, stdout }).toEqual({ status: 1, stdout: 'stdin: FAILED open or read\n' });
    },
  );

  test('standard input is the list or a listed file, never both', () => {
    expect(folder().run(['-c'], { input: `${A}  a\n` })).toEqual(passed('a: OK\n'));
    expect(folder().run(['-c'], { input: `${digestOf('')}  -\n` }).stderr).toContain(
      `standard input: ${NO_LINES}`,
    );
  });
});

describe('the algorithm of a line', () => {
  test('is its tag, then -a', () => {
    const list = lines(`SHA3-256 (a) = ${A}`, `${KECCAK_A}  a`);
    expect(check(list, '-a', 'keccak-256')).toEqual(passed('a: OK\na: OK\n'));
    expect(check(`${A}  a\n`, '-a', '512').stderr).toContain('has 128 digits, not 64');
  });

  test('is otherwise its length', () => {
    const digests = [
      ...[224, 256, 384, 512].map((bits) => digestOf('abc', `sha3-${bits}`)),
      digestOf('abc', 'shake128', 168),
      digestOf('abc', 'shake256', 136),
    ];
    const list = lines(...digests.map((digest) => `${digest}  a`));
    expect(check(list)).toEqual(passed('a: OK\n'.repeat(6)));
  });

  test.each([
    ['a', KECCAK_A, [], 'KECCAK-256, not its SHA3-256; check it with -a keccak-256'],
    ['-', KECCAK_A, [], 'KECCAK-256, not its SHA3-256; check it with -a keccak-256'],
    ['a', A, ['-a', 'keccak-256'], 'SHA3-256, not its KECCAK-256; check it with -a sha3-256'],
  ])('a matching twin is named, and still fails: %s %#', (name, digest, args, advice) => {
    const files = new Folder({ a: 'abc', list: `${digest}  ${name}\n` });
    expect(files.run(['-c', ...args, 'list'], { input: 'abc' })).toEqual({
      status: 1,
      stdout: `${name}: FAILED\n`,
      stderr: messages(`${name}: the listed digest is its ${advice}`, ONE_MISMATCH),
    });
  });

  test.each([0, 1, 15])('a right XOF digest of %i bytes fails the list', (length) => {
    const short = digestOf('abc', 'shake128').slice(0, 2 * length);
    const { status, stdout, stderr } = check(lines(`${A}  a`, `SHAKE128 (a) = ${short}`));
    expect({ status, stdout }).toEqual({ status: 1, stdout: 'a: OK\na: FAILED\n' });
    expect(stderr).toContain('too short');
  });

  test('--length fixes the length of XOF digests', () => {
    const list = lines(...[8, 16].map((length) => `${digestOf('abc', 'shake128', length)}  a`));
    expect(check(list, '-a', 'shake128', '-l', '8').stdout).toBe('a: OK\na: FAILED\n');
  });

  test('with a key, a keyless line fails; without one, a keyed line does', () => {
    const forged = check(`SHA3-256 (a) = ${A}\n`, '-a', 'kmac128', '--key-file', 'a');
    expect(forged).toMatchObject({ status: 1, stdout: 'a: FAILED\n' });
    expect(check(`KMAC128 (a) = ${A}\n`).stderr).toContain('kmac128 needs --key-file');
  });
});

describe('long lists', () => {
  test('are checked in a heap far smaller than they are', () => {
    const files = folder();
    const padded = `${' '.repeat(2000)}${A}  a\n`;
    files.write('list', `${padded.repeat(30_000)}${WRONG}  a\n`);
    const args = ['--max-old-space-size=24', CLI, '-cq', 'list'];
    expect(files.exec(process.execPath, args)).toEqual({
      status: 1,
      stdout: 'a: FAILED\n',
      stderr: messages(ONE_MISMATCH),
    });
  });

  test('an overlong line is refused before it ends', async () => {
    const { child, seen, ended } = folder().start(process.execPath, [CLI, '-c']);
    child.stdin.write(`${A}  a\n${'0'.repeat(2 ** 21)}`);
    expect(await ended).toBe(1);
    expect(seen.stdout).toBe('a: OK\n');
    expect(seen.stderr).toContain('standard input: line 2 is longer than 1 MiB');
  });

  test('long runs of one character take no quadratic time', () => {
    const runs = [' ', '\r', 'a', ')', ') = '].map((unit) => unit.repeat(1e6 / unit.length));
    const list = lines(...runs.flatMap((run) => [`${run}!`, `X (${run}!`]), `${A}  a`);
    expect(check(list)).toMatchObject({ status: 0, stdout: 'a: OK\n' });
  });
});
