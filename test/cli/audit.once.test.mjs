// --directory, --exclude, --unlisted and --json.
import { closeSync, mkdirSync, openSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI, digestOf, Folder, isLinux, isWindows, lines, messages, passed } from './support.mjs';

const A = digestOf('abc');
const listOf = (...names) => lines(...names.map((name) => `${A}  ${name}`));
const tree = (...names) => new Folder(Object.fromEntries(names.map((name) => [name, 'abc'])));
const objectsOf = ({ stdout }) => stdout.split(/(?<=\n)/).map((line) => JSON.parse(line));

describe('--directory', () => {
  test('moves names, but not lists or the key', () => {
    const folder = new Folder({ 'd/a': 'abc', a: 'other', key: 'k', 'd/key': 'no', names: 'a' });
    expect(folder.run(['a', '-Cd', '--files-from', 'names'])).toEqual(passed(listOf('a', 'a')));
    const keyed = ['-a', 'kmac128', '--key-file', 'key'];
    const list = folder.run([...keyed, 'd/a']).stdout.replace('d/a', 'a');
    folder.write('d/list', 'not this one');
    expect(folder.check(list, ...keyed, '--directory=d')).toEqual(passed('a: OK\n'));
  });

  test('has the file of a digest that stands alone', () => {
    const folder = new Folder({ 'd/a': 'abc', 'd/e/b': 'abc', 'd/e/b.sha3': A, 'x/a.sha3': A });
    folder.write('x/a', 'not this one');
    const results = folder.run(['-C', 'd', '-c', 'x/a.sha3', 'd/e/b.sha3']);
    expect(results).toEqual(passed('a: OK\ne/b: OK\n'));
  });

  test.each([[[]], [['--ignore-missing']]])(
    'is advised for files beside their list %j',
    (flags) => {
      const folder = new Folder({ 'my d/a': 'abc', 'my d/list': listOf('gone', 'a') });
      const { status, stderr } = folder.run(['-c', ...flags, 'my d/list']);
      expect(stderr).toMatch(/my d\/list: none of its files was found; .* use -C ['"]my d['"]\n$/);
      expect(status).toBe(1);
    },
  );

  test('is not advised if a file was found, or none is beside the list', () => {
    const files = { b: 'abc', 'd/a': 'abc', 'd/one': listOf('a', 'b'), 'd/two': listOf('gone') };
    expect(new Folder(files).run(['-c', 'd/one', 'd/two']).stderr).not.toContain('-C');
  });

  test.runIf(isLinux)('need not be UTF-8, nor need the directory that it is given in', () => {
    const folder = new Folder();
    const script = `e=$(printf '\\351'); mkdir -p "$e/$e"; cd "$e"; printf abc > "$e/a"
      "$0" "$1" -C "$e" a > list && "$0" "$1" -C "$e" -c list; rm -r "../$e"`;
    expect(folder.exec('sh', ['-c', script, process.execPath, CLI])).toEqual(passed('a: OK\n'));
  });
});

describe('--exclude', () => {
  const names = ['.git/a', 'a.log', 'a.txt', 'b/a.log', 'b/c/d', 'c', 'e/b/c', 'x[1]', 'é'];

  test.each([
    [['*.log'], ['a.log', 'b/a.log']],
    [['.*'], ['.git/a']],
    [['c'], ['b/c/d', 'c', 'e/b/c']],
    [['c/'], ['b/c/d']],
    [['b/c'], ['b/c/d']],
    [['d/b/*.log'], ['b/a.log']],
    [
      ['/c', './a.log'],
      ['a.log', 'c'],
    ],
    [
      ['**/b/c', 'a'],
      ['.git/a', 'b/c/d', 'e/b/c'],
    ],
    [['b/**'], ['b/a.log', 'b/c/d']],
    [
      ['a.{txt,md}', 'x[[]1]'],
      ['a.txt', 'x[1]'],
    ],
    [['[!a-e]', 'a?l'], ['é']],
    [['é'.normalize('NFD'), '(', 'a.t.t'], ['é']],
  ])('%j leaves out %j', (patterns, excluded) => {
    const folder = tree(...names.map((name) => `d/${name}`));
    const kept = names.filter((name) => !excluded.includes(name)).map((name) => `d/${name}`);
    const flags = patterns.flatMap((pattern) => ['--exclude', pattern]);
    expect(folder.run(['-r', 'd', ...flags])).toEqual(passed(listOf(...kept)));
  });

  test('never leaves out an argument', () => {
    const args = ['-r', '.', '.b', '--exclude', '.*'];
    expect(tree('a', '.b').run(args)).toEqual(passed(listOf('./a', '.b')));
  });

  test.skipIf(isWindows)('does not enter a directory', () => {
    const folder = tree('d/a', 'd/*/b');
    symlinkSync('loop', folder.at('d/*/loop'));
    expect(folder.run(['-r', 'd', '--exclude', '\\*'])).toEqual(passed(listOf('d/a')));
  });
});

describe('--unlisted', () => {
  test('reports what no list names, after the others', () => {
    const folder = tree('d/a', 'd/b', 'd/e/new', 'd/new', 'd/x.tmp', 'outside');
    folder.write('d/one', listOf('d/a'));
    folder.write('d/two', listOf('d/b'));
    const args = '-c d/one d/two --unlisted d/e --unlisted d --exclude *.tmp'.split(' ');
    expect(folder.run(args)).toEqual({
      status: 1,
      stdout: lines('d/a: OK', 'd/b: OK', 'd/e/new: UNLISTED', 'd/new: UNLISTED'),
      stderr: messages('WARNING: 2 files are not listed'),
    });
    expect(folder.run([...args, '--status'])).toEqual({ status: 1, stdout: '', stderr: '' });
    expect(folder.run([...args, '-q', '--exclude', 'new'])).toEqual(passed(''));
  });

  test.each(['d', './d/', '.', 'd/../d', 'absolute'])('knows every spelling, under %s', (given) => {
    const folder = tree('d/a', 'd/b', 'd/c', 'd/e', 'd/f', 'd/g', 'd/é'.normalize('NFD'));
    const accented = isWindows ? 'd/é'.normalize('NFD') : 'd/é';
    const spellings = ['./d/a', 'd//b', 'd/../d/c', folder.at('d/e'), 'd\\f', 'd/g ', accented];
    const audited = given === 'absolute' ? folder.at('d') : given;
    expect(folder.check(listOf(...spellings), '-q', '--unlisted', audited)).toEqual(passed(''));
  });

  test.skipIf(isWindows)('follows the way through a link, but counts a link as a file', () => {
    const folder = tree('d/a');
    for (const [name, target] of Object.entries({ way: 'd', 'd/b': 'a', 'd/dead': 'gone' }))
      symlinkSync(target, folder.at(name));
    const { stdout } = folder.check(listOf('way/a'), '-q', '--unlisted', 'd');
    expect(stdout).toBe(lines('d/b: UNLISTED', 'd/dead: UNLISTED'));
  });

  test('goes by the file system for names that differ in case', () => {
    const folder = tree('d/a', 'd/A');
    folder.write('d/A', 'changed');
    const isOneFile = readFileSync(folder.at('d/a'), 'utf8') === 'changed';
    const { stdout } = folder.check(`${digestOf('changed')}  d/A\n`, '-q', '--unlisted', 'd');
    expect(stdout).toBe(isOneFile ? '' : 'd/a: UNLISTED\n');
  });

  test('leaves out a list on standard input, and its own output', () => {
    const folder = new Folder({ 'd/a': 'abc', 'd/list': listOf('a') });
    const stdio = [openSync(folder.at('d/list'), 'r'), openSync(folder.at('d/log'), 'w'), 'pipe'];
    const { status } = folder.run(['-C', 'd', '-c', '--unlisted', '.'], { stdio });
    stdio.slice(0, 2).forEach((descriptor) => closeSync(descriptor));
    expect([status, readFileSync(folder.at('d/log'), 'utf8')]).toEqual([0, 'a: OK\n']);
  });

  test('fails for a directory that cannot be read', () => {
    const folder = tree('d/a', 'd/locked/b');
    folder.write(
      'lock.cjs',
      `const fs = require('node:fs'), { readdirSync } = fs;
      fs.readdirSync = (path, options) => readdirSync(/locked/.test(path) ? 'gone' : path, options);`,
    );
    const args = ['-r', './lock.cjs', CLI, '-c', '-q', '--json', '--unlisted', 'd'];
    const result = folder.exec(process.execPath, args, { input: listOf('d/a') });
    expect(objectsOf(result)).toEqual([{ path: 'd/locked/', status: 'unreadable' }]);
    expect(result.status).toBe(1);
  });
});

describe('--json', () => {
  test('writes digests and errors, and a name stays text', () => {
    const result = tree('007', 'é').run(['--json', '007', 'gone', 'é', '-'], { input: 'abc' });
    expect(objectsOf(result)).toEqual([
      { path: '007', algorithm: 'sha3-256', digest: A },
      { path: 'gone', error: 'No such file or directory' },
      { path: 'é', algorithm: 'sha3-256', digest: A },
      { path: '-', algorithm: 'sha3-256', digest: A },
    ]);
    expect(result.status).toBe(1);
  });

  test('takes the options of cksum', () => {
    const digest = Buffer.from(digestOf('abc', 'sha3-224'), 'hex').toString('base64');
    const result = tree('a').run('-a sha3 -l 224 --base64 --json a'.split(' '));
    expect(objectsOf(result)).toEqual([{ path: 'a', algorithm: 'sha3-224', digest }]);
  });

  test('gives each status', () => {
    const folder = new Folder({ a: 'abc', b: 'changed', 'd/new': '' });
    const result = folder.check(listOf('a', 'b', 'gone', 'a/b', 'd'), '--json', '--unlisted', '.');
    expect(objectsOf(result)).toEqual([
      { path: 'a', status: 'ok' },
      { path: 'b', status: 'mismatch' },
      { path: 'gone', status: 'missing' },
      { path: 'a/b', status: 'missing' },
      { path: 'd', status: 'unreadable' },
      { path: './d/new', status: 'unlisted' },
    ]);
    expect(result.status).toBe(1);
  });

  test.runIf(isLinux)('loses no byte of a name, and prints no control', () => {
    const folder = new Folder();
    const names = [
      ['\n"\\\x1b\x7f\xc2\x9b', '\n"\\\x1b\x7f\x9b'],
      ['caf\xe9\xc3\xa9', 'caf\udce9é'],
      ['\xed\xb3\xa9', '\udced\udcb3\udca9'],
      ['\xef\xbf\xbd\xf0\x9f\x98\x80\xff', '\ufffd😀\udcff'],
    ];
    mkdirSync(folder.at('d'));
    for (const [bytes] of names) writeFileSync(Buffer.from(folder.at(`d/${bytes}`), 'latin1'), '');
    const result = folder.run(['--json', '-r', 'd']);
    expect(objectsOf(result).map(({ path }) => path)).toEqual(names.map(([, text]) => `d/${text}`));
    expect(result.stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  });
});

test.each([
  ['-C gone a', '--directory gone: No such file or directory'],
  ['-C a a', '--directory a: Not a directory'],
  ['-C . -C . a', '--directory may be given only once'],
  ['-c list --unlisted gone', '--unlisted gone: No such file or directory'],
  ['--unlisted . a', 'the --unlisted option is meaningful only when verifying checksums'],
  ['--exclude a a', '--exclude needs --recursive or --unlisted'],
  ['-r . --exclude [a', "--exclude '[a': a [ has no ]"],
  ['-r . --exclude {a,b', "--exclude '{a,b': a { has no }"],
  ['-r . --exclude [z-a]', "--exclude '[z-a]': the range z-a runs backwards"],
  ['-r . --exclude=', "--exclude '': it names nothing"],
  ['--json --tag a', '--tag cannot be used with --json'],
  ['a --files-from gone', '--files-from gone: No such file or directory'],
  ['--files-from - -', 'standard input cannot give both the names and anything else'],
])('refuses "%s"', (command, cause) => {
  expect(new Folder({ a: 'abc', list: listOf('a') }).run(command.split(' '))).toEqual({
    status: 1,
    stdout: '',
    stderr: messages(cause, "Try 'sha3-native --help' for more information."),
  });
});

test('abbreviations from before these options keep their meaning', () => {
  const { stdout, stderr } = tree('a').run(['--d', '--tag', '--u', '--tag', '--un', 'a']);
  expect([stdout, stderr]).toEqual([listOf('a'), expect.stringContaining('back end')]);
});

describe.skipIf(isWindows)("the manual's recipes", () => {
  const manual = readFileSync(join(dirname(CLI), '../docs/cli.md'), 'utf8');
  const blocksUnder = (heading) =>
    Array.from(
      manual
        .split(`### ${heading}\n`)[1]
        .split('\n#')[0]
        .matchAll(/```sh\n(.*?)```/gs),
      ([, block]) => block,
    );
  const run = (folder, block) =>
    folder.exec('bash', [
      '-c',
      `sha3-native() { "$0" "${CLI}" "$@"; }\n${block}`,
      process.execPath,
    ]);

  test('a nightly audit', () => {
    const [write, audit] = blocksUnder('A nightly audit');
    const folder = tree('archive/a', 'archive/b/c', 'archive/d', 'archive/old.tmp');
    expect(run(folder, write)).toEqual(passed(''));
    folder.write('archive/new.tmp', '');
    expect(run(folder, audit)).toEqual(passed(''));
    folder.write('archive/a', 'changed');
    folder.exec('mv', ['archive/d', 'archive/e']);
    expect(run(folder, audit)).toMatchObject({
      status: 1,
      stdout: lines('./a: FAILED', './d: FAILED open or read', './e: UNLISTED'),
    });
  });

  test('one digest of a directory', () => {
    const [block] = blocksUnder('One digest of a directory');
    const folder = tree('release/b/c', 'release/a');
    expect(run(folder, block)).toEqual(passed(`${digestOf(listOf('./a', './b/c'))}\n`));
    symlinkSync('gone', folder.at('release/dead'));
    expect(run(folder, block).status).toBe(1);
  });
});
