// Pipes, signals, devices and terminals.
import { closeSync, openSync, readSync, truncateSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { CLI, digestOf, Folder, isLinux, isWindows, lacks, messages, passed } from './support.mjs';

const A = digestOf('abc');

/** `huge` is sparse, and takes minutes to hash. */
function withHugeFile() {
  const folder = new Folder({ a: 'abc', huge: '', list: `${A}  a\n${A}  huge\n` });
  truncateSync(folder.at('huge'), 2 ** 37);
  return folder;
}

test('answers each line of a piped list as it comes', async () => {
  const { child, until, ended } = new Folder({ a: 'abc' }).start(process.execPath, [CLI, '-c']);
  child.stdin.write(`${A}  a\n`);
  await until(/a: OK\n/);
  child.stdin.end();
  expect(await ended).toBe(0);
});

test('hashes redirected input from where it stands', () => {
  const folder = new Folder({ a: '--abc' });
  const input = openSync(folder.at('a'), 'r');
  readSync(input, Buffer.alloc(2));
  expect(folder.run([], { stdio: [input, 'pipe', 'pipe'] })).toEqual(passed(`${A}  -\n`));
  closeSync(input);
});

describe('a file whose size changes after the first read', () => {
  const text = 'a'.repeat(2 ** 20);
  const runResizing = (size, args, content = text) =>
    new Folder({
      a: content,
      b: 'abc',
      list: `${digestOf(text)}  a\n${A}  b\n`,
      'resize.cjs': `
        const fs = require('node:fs'), { readSync } = fs;
        fs.readSync = (...args) => {
          const count = readSync(...args);
          if (count > 1000) fs.truncateSync('a', ${size});
          return count;
        };`,
    }).exec(process.execPath, ['-r', './resize.cjs', CLI, ...args]);

  test.each([
    [['a', 'b'], `${A}  b\n`],
    [['-U', 'a', 'b'], `${A} Ub\n`],
    [['-c', 'list'], 'a: FAILED open or read\nb: OK\n'],
  ])('gets no digest from %j if it shrinks', (args, expected) => {
    const { status, stdout, stderr } = runResizing(10, args);
    expect({ status, stdout }).toEqual({ status: 1, stdout: expected });
    expect(stderr).toContain(messages('a: Changed size while it was being read'));
  });

  test('fails the check if it is the list, and shrinks', () => {
    const list = `${A}  b\n`.repeat(2000);
    const { status, stderr } = runResizing(10, ['-c', 'a'], list);
    expect(stderr).toContain(messages('a: Changed size while it was being read'));
    expect(status).toBe(1);
  });

  test('is followed if it grows', () => {
    const digest = digestOf(text + '\0'.repeat(5));
    expect(runResizing(text.length + 5, ['a'])).toEqual(passed(`${digest}  a\n`));
  });
});

test('a file that is rewritten at the same size gets no digest', () => {
  const folder = new Folder({
    a: 'a'.repeat(2 ** 20),
    'rewrite.cjs': `
      const fs = require('node:fs'), { readSync } = fs;
      fs.utimesSync('a', 1, 1);
      fs.readSync = (...args) => {
        const count = readSync(...args);
        if (count > 1000) fs.writeFileSync('a', 'b'.repeat(2 ** 20));
        return count;
      };`,
  });
  expect(folder.exec(process.execPath, ['-r', './rewrite.cjs', CLI, 'a'])).toEqual({
    status: 1,
    stdout: '',
    stderr: messages('a: Changed while it was being read'),
  });
});

describe.skipIf(isWindows)('on Unix', () => {
  test('a closed pipe ends the run quietly', async () => {
    const { child, seen, ended } = withHugeFile().start(process.execPath, [CLI, 'a', 'huge']);
    child.stdout.destroy();
    expect(await ended).toBe(141);
    expect(seen.stderr).toBe('');
  });

  test.each(['huge', '-'])(
    'Ctrl-C ends the reading of %s, and earlier results stay',
    async (name) => {
      const { child, seen, until, ended } = withHugeFile().start(process.execPath, [
        CLI,
        'a',
        name,
      ]);
      await until(/\n/);
      child.kill('SIGINT');
      expect(await ended).toBe('SIGINT');
      expect(seen).toEqual({ stdout: `${A}  a\n`, stderr: '' });
    },
  );

  test('waits for a slow pipe that is in non-blocking mode', async () => {
    // Node's own stream puts the descriptor in that mode.
    const folder = new Folder({ 'touch.cjs': 'process.stdin', a: 'abc' });
    const args = ['-r', './touch.cjs', CLI, 'a', '-'];
    const { child, seen, until, ended } = folder.start(process.execPath, args);
    await until(/\n/);
    await sleep(50);
    child.stdin.end('abc');
    expect(await ended).toBe(0);
    expect(seen.stdout).toBe(`${A}  a\n${A}  -\n`);
  });

  test('shows no progress where standard error is no terminal', async () => {
    const { child, seen, until, ended } = withHugeFile().start(process.execPath, [
      CLI,
      'a',
      'huge',
    ]);
    await until(/\n/);
    await sleep(1500);
    child.kill();
    await ended;
    expect(seen.stderr).toBe('');
  });
});

test.runIf(isLinux)('a full disk is an error', () => {
  const full = openSync('/dev/full', 'w');
  const { status, stderr } = new Folder({ a: '' }).run(['a'], { stdio: ['ignore', full, 'pipe'] });
  closeSync(full);
  expect(stderr).toBe(messages('write error: No space left on device'));
  expect(status).toBe(1);
});

describe.skipIf(!isLinux || lacks('script'))('on a terminal', () => {
  const onTerminal = (folder, command) =>
    folder.start('script', ['-qec', command, '/dev/null'], {
      env: { ...process.env, NODE: process.execPath, CLI, TERM: 'xterm', SHELL: '/bin/sh' },
    });
  const SHA3 = '"$NODE" "$CLI"';

  test('names are escaped, in a form that verifies', async () => {
    const folder = new Folder({ 'd/é\x1b[2J\t\u202e': 'abc' });
    const { seen, ended } = onTerminal(folder, `${SHA3} -r d`);
    await ended;
    expect(seen.stdout).toBe(`\\${A}  d/é\\x1b[2J\\x09\\xe2\\x80\\xae\r\n`);
    expect(folder.check(seen.stdout, '-q')).toEqual(passed(''));
  });

  test('--raw is refused', async () => {
    const { seen, ended } = onTerminal(new Folder({ a: '' }), `${SHA3} --raw a`);
    expect(await ended).toBe(1);
    expect(seen.stdout).toContain('--raw writes bytes');
  });

  test.each(['a huge', '-c list'])('"%s" shows progress, rate and time left', async (args) => {
    const { child, seen, until, ended } = onTerminal(withHugeFile(), `exec ${SHA3} ${args}`);
    await until(/left.*files/);
    child.stdin.write('\x03');
    await ended;
    expect(seen.stdout).toMatch(
      /\r +\d+% {2}[\d.]+ \w+\/s {2}[\d:]+ left .* of 128 GiB {2}1 of 2 files/,
    );
  });

  test('the progress line is erased before a result', async () => {
    const feed = 'for i in $(seq 600); do [ -e stop ] && break; echo; sleep 0.1; done';
    const folder = new Folder();
    const { seen, until, ended } = onTerminal(folder, `(${feed}) | ${SHA3}`);
    await until(/B\/s/);
    folder.write('stop', '');
    await ended;
    expect(seen.stdout.split('\r\x1b[K').at(-1)).toMatch(/^[0-9a-f]{64} {2}-\r\n$/);
  });
});
