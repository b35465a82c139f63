// --recursive, and lists long enough for the threads.
import { closeSync, linkSync, openSync, readFileSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CLI, digestOf, Folder, isWindows, lines, messages, passed } from './support.mjs';

const A = digestOf('abc');
const listOf = (names) => lines(...names.map((name) => `${A}  ${name}`));
const tree = (names) => new Folder(Object.fromEntries(names.map((name) => [name, 'abc'])));

test('sorts by the bytes of the whole path, within each argument', () => {
  const names = ['z', 'd/.hidden', 'd/B', 'd/a.txt', 'd/a/x', 'd/a0', 'd/e/f/g'];
  expect(tree(names).run(['-r', 'z', 'd/'])).toEqual(passed(listOf(names)));
});

test('keeps the order of more files than are ever under way, large and empty ones among them', () => {
  const contentOf = (i) => (i % 1500 === 7 ? 'x'.repeat(2 ** 20 + i) : String(i).repeat(i % 4));
  const files = Array.from({ length: 5500 }, (_, i) => [
    `d/${10 + (i >> 7)}/${1000 + i}`,
    contentOf(i),
  ]);
  const folder = new Folder(Object.fromEntries(files));
  const list = lines(...files.map(([name, content]) => `${digestOf(content)}  ${name}`));
  expect(folder.run(['-r', 'd'])).toEqual(passed(list));

  // Two algorithms take turns, between lines that are not hashed.
  const tagged = ([name, content]) => `SHA3-224 (${name}) = ${digestOf(content, 'sha3-224')}`;
  const mixed = files.flatMap((file) => [tagged(file), `${digestOf(file[1])}  ${file[0]}`]);
  mixed.splice(6000, 0, 'nonsense', `${A}  gone`, `${A}  ${files[0][0]}`);
  const results = files.flatMap(([name]) => [`${name}: OK`, `${name}: OK`]);
  results.splice(6000, 0, 'gone: FAILED open or read', `${files[0][0]}: FAILED`);
  expect(folder.check(lines(...mixed))).toMatchObject({ status: 1, stdout: lines(...results) });
});

test('a long list that breaks off keeps the results of its earlier lines', () => {
  const { status, stdout, stderr } = tree(['a']).check(
    `${A}  a\n`.repeat(3000) + 'x'.repeat(2 ** 21),
  );
  expect({ status, stdout }).toEqual({ status: 1, stdout: 'a: OK\n'.repeat(3000) });
  expect(stderr).toContain('line 3001 is longer than 1 MiB');
});

describe('the list that is being written', () => {
  function listWritten(folder, name, prepare = () => {}, preload = []) {
    const output = openSync(folder.at(name), 'w');
    prepare();
    const stdio = ['ignore', output, 'pipe'];
    const { status, stderr } = folder.exec(process.execPath, [...preload, CLI, '-r', 'd'], {
      stdio,
    });
    closeSync(output);
    return { status, stderr, stdout: readFileSync(folder.at(name), 'utf8') };
  }

  test.each(['list', 'LIST', 'lïst'])('is left out as %s, but not its namesakes', (name) => {
    const names = ['d/a', `d/e/${name}`];
    expect(listWritten(tree(names), `d/${name}`)).toEqual(passed(listOf(names)));
  });

  test('is left out under the name of a hard link', () => {
    const folder = tree(['d/a']);
    const link = () => linkSync(folder.at('list'), folder.at('d/other'));
    expect(listWritten(folder, 'list', link)).toEqual(passed(listOf(['d/a'])));
  });

  test.skipIf(isWindows)('is left out behind a symbolic link', () => {
    const folder = tree(['d/a']);
    symlinkSync('../list', folder.at('d/other'));
    expect(listWritten(folder, 'list')).toEqual(passed(listOf(['d/a'])));
  });

  test.each([
    ['pass 2^53', '(BigInt(stats.ino) % 2n ** 60n) + 2n ** 63n'],
    ['are all 0', '0n'],
    ['are all 2^64 - 1', '2n ** 64n - 1n'],
  ])('is told from other files where inode numbers %s and there is no birth time', (_, ino) => {
    const names = Array.from({ length: 40 }, (_, i) => `d/${10 + i}`);
    const folder = tree(names);
    folder.write(
      'inodes.cjs',
      `const fs = require('node:fs');
      for (const name of ['statSync', 'fstatSync']) {
        const real = fs[name];
        fs[name] = (file, options) => {
          const stats = real(file, options);
          if (stats === undefined) return stats;
          const ino = ${ino};
          const changes = options?.bigint ? { ino, birthtimeNs: 0n } : { ino: Number(ino), birthtimeMs: 0 };
          return Object.assign(stats, changes);
        };
      }`,
    );
    // With a second name, every file has to be compared with it.
    const link = () => linkSync(folder.at('d/list'), folder.at('list'));
    expect(listWritten(folder, 'd/list', link, ['-r', './inodes.cjs'])).toEqual(
      passed(listOf(names)),
    );
  });
});

test.skipIf(isWindows)('follows links only to files, and opens no FIFO', () => {
  const folder = tree(['d/a']);
  for (const [name, target] of Object.entries({ b: 'a', loop: '..', self: 'self' }))
    symlinkSync(target, folder.at(`d/${name}`));
  folder.exec('mkfifo', ['d/fifo']);
  expect(folder.run(['-r', 'd'])).toEqual({
    status: 1,
    stdout: listOf(['d/a', 'd/b']),
    stderr: messages(
      'd/fifo: skipped: not a regular file',
      'd/loop: skipped: a link to a directory',
      'd/self: Too many levels of symbolic links',
    ),
  });
});
