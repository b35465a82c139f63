// How examples/web reads pasted text. test/package/checks/web-example.mjs has the page itself.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ALGORITHMS, XOF_BYTES } from '../../examples/web/algorithms.mjs';
import { writeChecksum } from '../../examples/web/checksums.mjs';
import { Comparison } from '../../examples/web/comparison.mjs';
import { forAll } from '../support/property.mjs';

const digestOf = (data, algorithm = 'sha3-256', outputLength) =>
  createHash(algorithm, { outputLength }).update(data).digest('hex');
const ABC = digestOf('abc');

/** What the page says of each of `{ name: content }`, and of the text. */
function compare(text, files = { 'a.txt': 'abc' }, name = 'sha3-256') {
  const algorithm = ALGORITHMS.find((other) => other.name === name);
  const comparison = new Comparison(text, algorithm, Object.keys(files));
  const verdicts = Object.entries(files).map(([file, content]) =>
    comparison.judge(file, digestOf(content, name, algorithm.isXof ? XOF_BYTES : undefined)),
  );
  return { verdicts, statuses: verdicts.map(({ status }) => status), ...comparison.describe() };
}

const cut = (text, size, between) => text.match(new RegExp(`.{1,${size}}`, 'g')).join(between);
const encode = (hex, encoding) => Buffer.from(hex, 'hex').toString(encoding);

const SPELLINGS = {
  hex: (hex) => hex,
  'upper case': (hex) => hex.toUpperCase(),
  '0x': (hex) => `0x${hex}`,
  base64: (hex) => encode(hex, 'base64'),
  base64url: (hex) => encode(hex, 'base64url'),
  'groups of 4': (hex) => cut(hex, 4, ' '),
  'groups of 8': (hex) => cut(hex, 8, '\u00a0'),
  colons: (hex) => cut(hex, 2, ':').toUpperCase(),
  dashes: (hex) => cut(hex, 2, '-'),
  'a C array': (hex) => `0x${cut(hex, 2, ', 0x')}`,
  halves: (hex) => cut(hex, hex.length / 2, ' '),
  'two lines': (hex) => cut(hex, hex.length / 2, '\r\n    '),
  'lines of 25': (hex) => cut(hex, 25, '\n'),
  'lines of colons': (hex) => cut(cut(hex, 2, ':'), 45, '\n'),
  'lines of base64': (hex) => cut(encode(hex, 'base64'), 24, '\n'),
  'zero-width spaces': (hex) => cut(hex, 10, '\u200b'),
};

const SETTINGS = {
  alone: (digest) => digest,
  'among blanks': (digest) => `\ufeff\n \t${digest}\u00a0\r\n\n`,
  quoted: (digest) => `"${digest}",`,
  'in Markdown': (digest) => `\`${digest}\``,
  OCI: (digest, tag) => `${tag}:${digest}`,
  'OCI, quoted': (digest, tag) => `"${tag}:${digest}"`,
  SRI: (digest, tag) => `${tag}-${digest}`,
  HTTP: (digest, tag) => `${tag}=:${digest}:`,
  'a label': (digest, tag) => `${tag.toUpperCase()} checksum: ${digest}`,
  'a label above': (digest, tag) => `${tag.toUpperCase()}:\n${digest}`,
  GNU: (digest) => `${digest}  a.txt`,
  'GNU, binary': (digest) => `${digest} *./dir/a.txt`,
  'GNU, escaped': (digest) => `\\${digest}  dir\\\\a.txt`,
  'standard input': (digest) => `${digest}  -`,
  BSD: (digest, tag) => `${tag.toUpperCase()} (a.txt) = ${digest}`,
  OpenSSL: (digest, tag) => `${tag.toUpperCase()}(a.txt)= ${digest}`,
  'OpenSSL 1.1.1': (digest) => `(stdin)= ${digest}`,
  'above a remark': (digest) => `${digest}\n# 1024 bytes`,
  'name first': (digest) => `a.txt: ${digest}`,
};

describe('a pasted digest', () => {
  const algorithms = fc.constantFrom(
    ...['sha3-224', 'sha3-256', 'sha3-384', 'sha3-512'].map((name) => [name]),
    ['shake128', 32],
    ['shake256', 100],
  );

  it.each(Object.keys(SPELLINGS))('in %s matches its file and no other', (spelling) =>
    forAll(
      { algorithm: algorithms, content: fc.string() },
      ({ algorithm: [name, length], content }) => {
        const digest = SPELLINGS[spelling](digestOf(content, name, length));
        for (const setting of Object.values(SETTINGS)) {
          const text = setting(digest, name);
          expect(compare(text, { 'a.txt': content }, name).statuses, text).toEqual(['Matches']);
          expect(compare(text, { 'a.txt': `${content}!` }, name).statuses, text).toEqual([
            'Does not match',
          ]);
        }
      },
      20,
    ),
  );

  it('does not match with any one digit changed', () => {
    for (const name of ['sha3-256', 'shake256']) {
      const right = digestOf('abc', name, 32);
      for (let at = 0; at < right.length; at++) {
        const wrong = right.slice(0, at) + (right[at] === '0' ? '1' : '0') + right.slice(at + 1);
        for (const spell of Object.values(SPELLINGS))
          expect(compare(spell(wrong), undefined, name).statuses, spell(wrong)).toEqual([
            'Does not match',
          ]);
      }
    }
  });

  it.each([
    [
      `SHA3-512 (a.txt) = ${digestOf('abc', 'sha3-512')}`,
      'Needs SHA3-512',
      /SHA3-512, not SHA3-256/,
      'sha3-512',
    ],
    [`SHA3 (a.txt) = ${digestOf('abc', 'sha3-384')}`, 'Needs SHA3-384', /SHA3-384/, 'sha3-384'],
    [`keccak256:${ABC}`, 'Needs Keccak-256', /Keccak-256/, 'keccak-256'],
    [`SHAKE128-256 (a.txt) = ${ABC}`, 'Needs SHAKE128', /SHAKE128/, 'shake128'],
    [`K12: ${ABC}`, 'Needs KT128', /KT128/, 'kt128'],
    [`sha256:${ABC}`, 'Needs sha256', /does not offer/],
    [`SHA384 (a.txt) = ${digestOf('abc', 'sha384')}`, 'Needs SHA384', /does not offer/],
    [`SHA256    ${ABC}    C:\\Users\\a.txt`, 'Needs SHA256', /does not offer/],
    [digestOf('abc', 'sha3-512'), 'Wrong length', /128 hex digits.*SHA3-512.*SHA-512/, 'sha3-512'],
    [digestOf('abc', 'sha1'), 'Wrong length', /40 hex digits.*SHA-1/],
    [ABC.slice(0, 60), 'Wrong length', /60 hex digits, where SHA3-256 has 64/],
    [ABC.slice(1), 'Wrong length', /63 hex digits/],
    [`${ABC}00`, 'Wrong length', /66 hex digits/],
    [ABC.replace('0', 'O'), 'Not a digest', /not a digest/],
    [`${ABC.slice(0, 20)}…${ABC.slice(-8)}`, 'Not a digest', /not a digest/],
    ['https://example.org/Downloads/a.txt', 'Not a digest', /not a digest/],
    ['internationalizations', 'Not a digest', /not a digest/],
    ['# only a comment', 'Not a digest', /not a digest/],
  ])('that cannot be compared says why: %s', (pasted, status, reason, remedy) => {
    const result = compare(pasted);
    expect(result.verdicts).toMatchObject([{ kind: 'unchecked', status }]);
    expect(result.text).toMatch(reason);
    expect(result.remedy?.name).toBe(remedy);
  });

  it('sets the length of an XOF, within bounds', () => {
    const verdictFor = (bytes) =>
      compare(digestOf('abc', 'shake256', bytes), undefined, 'shake256').verdicts[0];
    for (const bytes of [16, 17, 32, 136, XOF_BYTES])
      expect(verdictFor(bytes)).toMatchObject({ status: 'Matches', digits: 2 * bytes });
    expect(verdictFor(15).status).toBe('Too short');
    expect(verdictFor(XOF_BYTES + 1).status).toBe('Too long');
  });

  it.each(['Checksums\n%', 'The checksum of this release is:\n%', '%\n1024 bytes', '%\na file'])(
    'is found beside other lines: %j',
    (text) =>
      expect(compare(text.replace('%', ABC))).toMatchObject({
        statuses: ['Matches'],
        isWarning: true,
      }),
  );

  it('is never found in other text', () =>
    forAll({ text: fc.string({ unit: 'binary', maxLength: 200 }) }, ({ text }) => {
      expect(compare(text).statuses).not.toEqual(['Matches']);
    }));
});

describe('a pasted list', () => {
  const line = (content, name) => `${digestOf(content)}  ${name}\n`;

  it('holds each file to its own line, so that two swapped files fail', () => {
    const list = line('1', 'a') + line('2', 'b');
    expect(compare(list, { a: '1', b: '2' }).statuses).toEqual(['Matches', 'Matches']);
    expect(compare(list, { a: '2', b: '1' }).statuses).toEqual([
      'Does not match',
      'Does not match',
    ]);
  });

  it.each([
    '2024',
    'cafe',
    'my (1) = x.txt',
    'a: b',
    ' padded ',
    'sha256',
    ABC,
    'é',
    'a\\b',
    'a\nb',
    '*',
  ])('finds the line for %j', (name) => {
    const escaped = name.normalize('NFD').replaceAll('\\', '\\\\').replaceAll('\n', '\\n');
    const digest = digestOf('1');
    for (const own of [`\\${digest}  ${escaped}`, `\\SHA3-256 (${escaped}) = ${digest}`]) {
      const list = `${line('2', 'other')}${own}`;
      expect(compare(list, { [name]: '1' }).statuses).toEqual(['Matches']);
      expect(compare(list, { [name]: '2' }).statuses).toEqual(['Does not match']);
    }
  });

  it('tells a renamed file from one that is not listed', () => {
    const { verdicts, text } = compare(line('1', 'a') + line('2', 'b'), { 'a (1)': '1', c: '3' });
    expect(verdicts).toMatchObject([
      { status: 'Matches', detail: 'Listed as a' },
      { status: 'Not in the list' },
    ]);
    expect(text).toMatch(/2 listed files not chosen: a, b$/);
    expect(compare(line('1', 'a'), { a: '1', b: '2' }).statuses).toEqual([
      'Matches',
      'Not in the list',
    ]);
    expect(compare(line('1', 'a'), { 'a (1)': '2' }).statuses).toEqual(['Does not match']);
  });

  it('says which folder a file matched in, and refuses lines that disagree', () => {
    expect(compare(line('1', 'x/a') + line('2', 'y\\a'), { a: '2' }).verdicts).toMatchObject([
      { status: 'Matches', detail: 'Listed as y\\a' },
    ]);
    expect(compare(line('1', 'a') + line('2', 'a'), { a: '2' }).verdicts).toMatchObject([
      { status: 'Does not match', detail: 'Lines 2 and 1 give this file different digests.' },
    ]);
  });

  it('may hold digests alone', () => {
    const list = `${digestOf('1')}\n${digestOf('2')}\n`;
    expect(compare(list, { a: '2', b: '1', c: '3' }).statuses).toEqual([
      'Matches',
      'Matches',
      'Does not match',
    ]);
  });

  it('may hold the short digests of SHAKE128 alone', () => {
    const list = `${digestOf('1', 'shake128')}\n${digestOf('2', 'shake128')}`;
    expect(compare(list, { a: '2' }, 'shake128')).toMatchObject({
      verdicts: [{ status: 'Matches', detail: 'The digest in line 2.' }],
      text: '2 digests to compare with.',
    });
  });

  it('may be two columns of a spreadsheet', () => {
    const list = `File\tSHA3-256\na\t${digestOf('1')}\n2024 ${digestOf('2')}`;
    expect(compare(list, { 2024: '1', a: '1' }).statuses).toEqual(['Does not match', 'Matches']);
  });

  it('may mix algorithms', () => {
    const list = ['md5', 'sha256', 'sha3-512', 'sha3-256']
      .map((name) => `${name.toUpperCase()} (a.txt) = ${digestOf('abc', name)}`)
      .join('\n');
    for (const name of ['sha3-256', 'sha3-512'])
      expect(compare(list, undefined, name).statuses).toEqual(['Matches']);
    expect(compare(list, undefined, 'sha3-224').statuses).toEqual(['Needs SHA3-512']);
  });

  it('may have comments and a signature, and names any other line that it cannot read', () => {
    const signed = [
      '-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA512\n\n# Release 1\n',
      line('abc', 'a.txt'),
      `-----BEGIN PGP SIGNATURE-----\n\n${encode(digestOf('', 'sha384'), 'base64')}\n=AbCd\n`,
      '-----END PGP SIGNATURE-----\n',
    ].join('');
    expect(compare(signed)).toMatchObject({
      statuses: ['Matches'],
      text: '1 digest to compare with.',
    });
    expect(compare(`${signed}${ABC.replace('0', 'O')}  b.txt`)).toMatchObject({
      statuses: ['Matches'],
      text: '1 digest to compare with. No digest in line 11.',
      isWarning: true,
    });
  });

  it.skipIf(process.platform === 'win32')('goes to and from the command', () => {
    const cwd = mkdtempSync(join(tmpdir(), 'sha3-page-'));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    const cli = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
    const command = (args, input) =>
      execFileSync(process.execPath, [cli, ...args], { cwd, input, encoding: 'utf8' });
    const files = { plain: '1', 'two\nlines': '2', 'back\\slash': '3' };
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
    for (const flags of [['--tag', '--base64'], ['--no-names']]) {
      const list = command([...flags, ...Object.keys(files)]);
      expect(compare(list, files).statuses).toEqual(['Matches', 'Matches', 'Matches']);
    }
    const copied = Object.entries(files).map(([name, content]) =>
      writeChecksum({ tag: 'shake256', name, digest: digestOf(content, 'shake256', 40) }),
    );
    expect(command(['-c', '--strict'], copied.join('')).match(/: OK$/gm)).toHaveLength(3);
  });
});
