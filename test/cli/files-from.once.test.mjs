import { describe, expect, test } from 'vitest';
import { CLI, digestOf, Folder, isWindows, lines, messages, passed } from './support.mjs';

const listOf = (...names) => lines(...names.map((name) => `${digestOf(name)}  ${name}`));
/** Each file holds its own name. */
const tree = (...names) => new Folder(Object.fromEntries(names.map((name) => [name, name])));
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('reads a list that was saved with', () => {
  const names = ['a', '#b c', 'd/é'];
  const text = lines(...names);

  test.each([
    ['LF', text],
    ['no last newline', text.trim()],
    ['CRLF and a mark', `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['CR', text.replaceAll('\n', '\r')],
    ['blank lines', `\n${text.replaceAll('\n', '\n \r\n')}`],
    ['blanks and backslashes', ' a\n#b c \t\nd\\é\n'],
    ['UTF-16', utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['UTF-16 and no mark', utf16(text)],
    ['big-endian UTF-16', utf16(`\ufeff${text}`).swap16()],
    ['Windows-1252', Buffer.from(text, 'latin1')],
    ['NULs', text.replaceAll('\n', '\0')],
    ['NULs and a last newline', `${text.replaceAll('\n', '\0')}\n`],
  ])('%s', (_, list) => {
    const folder = tree(...names);
    folder.write('list', list);
    expect(folder.run(['--files-from', 'list'])).toEqual(passed(listOf(...names)));
  });
});

test('names of one letter between NULs are not UTF-16', () => {
  const result = tree('a', 'b', 'c').run(['--files-from', '-'], { input: 'a\0b\0c\0' });
  expect(result).toEqual(passed(listOf('a', 'b', 'c')));
});

test.skipIf(isWindows)('takes names between NULs exactly, and -z is still for the output', () => {
  const names = ['a', 'new\n', ' a', 'a\r', ' ', 'b\\c'];
  const result = tree(...names).run(['-z', '--files-from=-'], { input: names.join('\0') });
  expect(result).toEqual(passed(names.map((name) => `${digestOf(name)}  ${name}\0`).join('')));
});

test('comes after the arguments, recurses with -r, and goes on after a missing file', () => {
  const folder = tree('a', 'b', 'd/c');
  folder.write('one', 'gone\nd\n');
  folder.write('two', 'a\n');
  expect(folder.run('--files-from one -r b --files-from two'.split(' '))).toEqual({
    status: 1,
    stdout: listOf('b', 'd/c', 'a'),
    stderr: messages('gone: No such file or directory'),
  });
});

test('never means standard input, by a dash or by being empty', () => {
  const folder = new Folder({ '-': './-', dash: '-\n', empty: '' });
  expect(folder.run(['--files-from', 'dash'], { input: 'no' })).toEqual(passed(listOf('./-')));
  expect(folder.run(['--files-from', 'empty'], { input: 'no' })).toEqual(passed(''));
});

test('names the lists for --check', () => {
  const folder = tree('a');
  folder.write('sums', listOf('a'));
  folder.write('names', 'sums\n');
  const args = ['-c', '--unlisted', '.', '--files-from'];
  expect(folder.run([...args, 'names'])).toEqual(passed('a: OK\n'));
  expect(folder.run([...args, '-'], { input: '' }).status).toBe(1);
});

test('answers piped names as they come, before the threads start and after', async () => {
  const { child, seen, until, ended } = tree('a', 'b', 'c').start(process.execPath, [
    CLI,
    '--files-from=-',
  ]);
  for (const [more, answer] of [
    ['a\n', / a\n/],
    [`${'a\n'.repeat(2000)}b\n`, / b\n/],
    ['c\n', / c\n/],
  ]) {
    child.stdin.write(more);
    await until(answer);
  }
  child.stdin.end();
  expect(await ended).toBe(0);
  expect(seen.stdout).toBe(listOf(...Array(2001).fill('a'), 'b', 'c'));
});
