import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CLI, digestOf, Folder, isLinux, isWindows, lines, messages, passed } from './support.mjs';

const A = digestOf('abc');

describe('version 1 of the list format', () => {
  const fixture = JSON.parse(readFileSync(new URL('fixtures/lists-v1.json', import.meta.url)));
  const lists = fixture.lists.filter(({ unixOnly }) => !(isWindows && unixOnly));
  const files = Object.entries(fixture.files).filter(
    ([name]) => !isWindows || /^[\wé. ]+$/.test(name),
  );

  test.each(lists)('$write', ({ write, options = [], text }) => {
    const folder = new Folder(Object.fromEntries(files));
    expect(folder.check(text, '--strict', '--quiet', ...options)).toEqual(passed(''));
    if (write !== undefined) expect(folder.run([...options, ...write])).toEqual(passed(text));
  });
});

describe.skipIf(isWindows)('odd names', () => {
  const names = [
    ...['new\nline', 'back\\slash', 'not\\newline', '\\x41', '\\', '\n', 'cr\r', 'cr', 'c\rr'],
    ...['*star', 'star', '-dash', ' space', 'space', 'space ', '\ttab', 'Up', '^up', '#hash'],
    ...[A, `${A}  star`, `SHA3-256 (star) = ${A}`, 'a) = b', '(stdin)', 'à\u00a0', '\ufeffmark'],
  ];

  test.each([['-t'], ['-b'], ['--tag']])('survive writing with %s and checking', (flag) => {
    const folder = new Folder(Object.fromEntries(names.map((name) => [name, name])));
    const { status, stdout, stderr } = folder.check(
      folder.run([flag, '--', ...names]).stdout,
      '--strict',
    );
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(stdout.match(/: OK$/gm)).toHaveLength(names.length);
  });

  test('are not escaped with --zero', () => {
    expect(new Folder({ 'a\n\\': 'abc' }).run(['-z', 'a\n\\'])).toEqual(passed(`${A}  a\n\\\0`));
  });

  test('have their controls escaped in results and messages', () => {
    const list = lines(`\\${A}  a\\nb`, `${A}  \x1b[2J\u009b`);
    expect(new Folder({ 'a\nb': 'abc' }).check(list)).toEqual({
      status: 1,
      stdout: lines('\\a\\nb: OK', '\\\\x1b[2J\\xc2\\x9b: FAILED open or read'),
      stderr: messages(
        '\\x1b[2J\\xc2\\x9b: No such file or directory',
        'WARNING: 1 listed file could not be read',
      ),
    });
  });

  test('hold no NUL, so its escape stays as it is', () => {
    const { stdout } = new Folder({ 'a\\x00': 'abc' }).check(`\\${A}  a\\x00\n`);
    expect(stdout).toBe('a\\x00: OK\n');
  });

  test('a path from Windows verifies', () => {
    expect(new Folder({ 'd/a': 'abc' }).check(`${A}  .\\d\\a\r\n`)).toEqual(passed('./d/a: OK\n'));
  });
});

// Other systems normalize names or refuse these bytes.
describe.runIf(isLinux)('accented names', () => {
  const [composed, decomposed] = ['é', 'é'.normalize('NFD')];

  test('are found whatever form each part of the path has', () => {
    const path = `${composed}/${decomposed}`;
    expect(new Folder({ [path]: 'abc' }).check(`${A}  é/é\n`)).toEqual(passed(`${path}: OK\n`));
  });

  test('mean the file with the very name, if there is one', () => {
    const folder = new Folder({ [composed]: 'changed', [decomposed]: 'abc' });
    expect(folder.check(`${A}  ${composed}\n`).stdout).toBe(`${composed}: FAILED\n`);
  });

  test('say so when another spelling was read and failed', () => {
    const { stderr } = new Folder({ [decomposed]: 'changed' }).check(`${A}  ${composed}\n`);
    expect(stderr).toContain(`${decomposed}: read in place of '${composed}'`);
  });

  test('verify from Windows-1252, and name the cause for another code page', () => {
    const list = Buffer.from(lines(`${A}  \x80`, `${A}  caf\x82`), 'latin1');
    const { status, stdout, stderr } = new Folder({ '€': 'abc', café: 'abc' }).check(list);
    expect(stdout).toMatch(/^€: OK\ncaf.: FAILED open or read\n$/);
    expect(stderr).toContain(
      'caf\\x82: the name is not UTF-8; if the list is in a legacy code page',
    );
    expect(status).toBe(1);
  });

  test('keep bytes that are not UTF-8, from an argument or a directory', () => {
    const folder = new Folder({ 'd/a': 'abc' });
    writeFileSync(Buffer.concat([Buffer.from(folder.at('d/')), Buffer.of(0xe9)]), 'abc');
    const script = ['-c', '"$0" "$1" -r d/* d', process.execPath, CLI];
    const { stdout } = folder.exec('sh', script, { encoding: 'latin1' });
    expect(stdout).toBe(lines(`${A}  d/a`, `${A}  d/\xe9`).repeat(2));
    expect(folder.check(Buffer.from(stdout, 'latin1'), '-q')).toEqual(passed(''));
  });
});
