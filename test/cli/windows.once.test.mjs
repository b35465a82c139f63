// What only Windows needs. Where a fault can be imitated, the test runs everywhere.
import { closeSync, openSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CLI, digestOf, Folder, isWindows, lines, messages, passed } from './support.mjs';

const A = digestOf('abc');
const listOf = (...names) => lines(...names.map((name) => `${A}  ${name}`));
const runAfter = (script, files, args) =>
  new Folder({ ...files, 'first.cjs': script }).exec(
    process.execPath,
    ['-r', './first.cjs', CLI, ...args],
    { timeout: 50_000 },
  );

test('a write that fails with EOF is a closed pipe', () => {
  const script = `require('node:fs').writeSync = () => {
    throw Object.assign(new Error('EOF'), { code: 'EOF', syscall: 'write' });
  };`;
  expect(runAfter(script, { a: 'abc' }, ['a'])).toEqual({ status: 141, stdout: '', stderr: '' });
});

test('a pool that does not see the size that we set still does the work', () => {
  const script = `process.env.UV_THREADPOOL_SIZE = '1';
    require('node:fs').stat('.', () => {});
    delete process.env.UV_THREADPOOL_SIZE;`;
  const a = Buffer.alloc(2 ** 20, 'a');
  const args = ['--threads', '16', ...Array(20).fill('a')];
  expect(runAfter(script, { a }, args)).toEqual(passed(`${digestOf(a)}  a\n`.repeat(20)));
});

describe.runIf(isWindows)('on Windows', () => {
  const names = ['B.TXT', 'a.txt', 'atxt', 'd/new/n.txt', 'd/old/é[1].txt', 'd/plain'];
  const folder = () => new Folder(Object.fromEntries(names.map((name) => [name, 'abc'])));

  test.each([
    ['*.txt', ['B.TXT', 'a.txt']],
    ['?txt a.*', ['atxt', 'a.txt']],
    ['d\\*\\*.txt', ['d/new/n.txt', 'd/old/é[1].txt']],
    ['d/*/n.txt d/old/?[1].*', ['d/new/n.txt', 'd/old/é[1].txt']],
    ['d\\p*.*', ['d/plain']],
    ['d\\new\\n.txt', ['d/new/n.txt']],
    ['-r .\\d\\', ['./d/new/n.txt', './d/old/é[1].txt', './d/plain']],
  ])('"%s"', (command, expected) => {
    expect(folder().run(command.split(' '))).toEqual(passed(listOf(...expected)));
  });

  test('a pattern that matches nothing is a missing file', () => {
    expect(folder().run(['*.gone'])).toEqual({
      status: 1,
      stdout: '',
      stderr: messages('*.gone: No such file or directory'),
    });
  });

  test('a pattern leaves out the list that is being written, and can name lists', () => {
    const files = folder();
    const output = openSync(files.at('sums.txt'), 'w');
    files.run(['*.txt'], { stdio: ['ignore', output, 'ignore'] });
    closeSync(output);
    expect(readFileSync(files.at('sums.txt'), 'utf8')).toBe(listOf('B.TXT', 'a.txt'));
    expect(files.run(['-c', 's*'])).toEqual(passed('B.TXT: OK\na.txt: OK\n'));
  });
});
