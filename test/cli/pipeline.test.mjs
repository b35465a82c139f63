// Runs with enough work for the library's pipeline.
import { backend } from 'sha3-native';
import { expect, test } from 'vitest';
import { CLI, digestOf, Folder, isWindows, lines, messages, passed } from './support.mjs';

const A = digestOf('abc');
const LONG = Buffer.alloc(600_000, 'long');
/** These lines come first, and start the threads. */
const MANY = `${A}  a\n`.repeat(520);
const listOf = (files) =>
  lines(...Object.entries(files).map(([name, content]) => `${digestOf(content)}  ${name}`));

test.skipIf(backend.name === 'wasm')('small files cost no call or job of their own', () => {
  const files = Object.fromEntries(
    Array.from({ length: 1200 }, (_, i) => [`d/${1000 + i}`, `${i}`]),
  );
  const folder = new Folder({
    ...files,
    list: listOf(files),
    'count.cjs': `const fs = require('node:fs');
      let count = 0;
      for (const name of ['openSync', 'statSync']) {
        const real = fs[name];
        fs[name] = (...args) => (count++, real(...args));
      }
      require('node:async_hooks').createHook({ init: (_, type) => void (count += type !== 'PROMISE') }).enable();
      process.on('exit', () => fs.writeSync(2, String(count)));`,
  });
  for (const args of ['-r d', '-r d -a kt128', '-c list']) {
    const { status, stderr } = folder.exec(process.execPath, [
      '-r',
      './count.cjs',
      CLI,
      ...args.split(' '),
    ]);
    expect(status).toBe(0);
    expect(Number(stderr)).toBeLessThan(100);
  }
});

test('every kind of line gets the same answer as in a short list', () => {
  const folder = new Folder({ a: 'abc', b: 'a\r\nb', 'd/é': 'abc', Ua: 'abc', long: LONG });
  const odd = lines(
    `${A.toUpperCase()}  a`,
    `${A.slice(0, -1)}g  a`,
    `${A}0  a`,
    `${A} *a\r`,
    `${A} Ua`,
    `${A}\ta`,
    `${A}  a `,
    `${A}  d\\é`,
    `${A}  d`,
    `${A}  gone`,
    `${A}  -`,
    `${A}  long`,
    `${digestOf('a\nb')} Ub`,
    `${digestOf('abc', 'sha256')}  a`,
    `${digestOf(LONG, 'sha3-512')}  long`,
    `${digestOf('abc', 'sha3-384').slice(0, 8)}${'x'.repeat(88)}  a`,
    `SHA3-256 (a) = ${A}\r`,
    `SHA3-256 (a) = ${A.replace('5', 'z')}`,
    `SHA3-256 (b) = ${A}`,
    `SHAKE128 (a) = ${digestOf('abc', 'shake128', 2000)}`,
    `SHAKE128 (a) = ${digestOf('abc', 'shake128', 8)}`,
  );
  folder.write('short', odd);
  folder.write('list', MANY + odd);
  const [short, long] = ['short', 'list'].map((list) => folder.run(['-c', list], { input: 'abc' }));
  expect(short.stdout.match(/: OK/g)).toHaveLength(11);
  expect(long).toEqual({ ...short, stdout: 'a: OK\n'.repeat(520) + short.stdout });
});

test('a last dot or space makes another file, on Windows too', () => {
  const names = ['d/report', 'd/report ', 'd/report.', 'd/é', 'd/é.'];
  const files = Object.fromEntries(names.map((name, i) => [name, `content ${i}`]));
  const folder = new Folder({ a: 'abc', ...files });
  expect(folder.run(['-r', ...Array(520).fill('a'), 'd'])).toEqual(passed(MANY + listOf(files)));
  expect(folder.run(['-r', 'd'])).toEqual(passed(listOf(files)));
  const stale = lines(...names.map((name) => `${digestOf('content 0')}  ${name}`));
  const failures = names.slice(1).map((name) => `${name}: FAILED`);
  expect(folder.check(MANY + stale, '-q').stdout).toBe(lines(...failures));
});

test.skipIf(isWindows)('a FIFO is opened only in its turn', async () => {
  const folder = new Folder({ a: 'abc', b: 'abc', list: `${MANY}${A}  b\n${A}  fifo\n` });
  folder.exec('mkfifo', ['fifo']);
  const { seen, until, ended } = folder.start(process.execPath, [CLI, '-c', 'list']);
  await until(/b: OK\n/);
  folder.write('fifo', 'abc');
  expect(await ended).toBe(0);
  expect(seen.stdout).toMatch(/fifo: OK\n$/);
});

test.skipIf(isWindows)('is slower, and right, with only two free descriptors', () => {
  const files = Object.fromEntries(
    Array.from({ length: 1200 }, (_, i) => [
      `d/${100 + (i >> 3)}/${i & 7}`,
      i % 40 ? `${i}` : LONG,
    ]),
  );
  const folder = new Folder({
    ...files,
    a: 'abc',
    list: listOf(files).replace(/\/7\n/g, `$&${A} Ua\n`),
    'take.cjs': `const fs = require('node:fs');
      const taken = [];
      try {
        for (;;) taken.push(fs.openSync('/dev/null'));
      } catch {
        taken.slice(-2).forEach((descriptor) => fs.closeSync(descriptor));
      }`,
  });
  const limited = [
    '-c',
    'ulimit -n 40 && exec "$@"',
    'sh',
    process.execPath,
    '-r',
    './take.cjs',
    CLI,
  ];
  expect(folder.exec('sh', [...limited, '-r', 'd'])).toEqual(passed(listOf(files)));
  expect(folder.exec('sh', [...limited, '-qc', 'list'])).toEqual(passed(''));
});

test.skipIf(isWindows)("obeys Node's permission model", () => {
  const folder = new Folder({ 'd/a': 'abc', secret: 'abc' });
  const flag = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission';
  const allow = [CLI.replace(/dist.cli.js$/, '*'), folder.at('d/*')].map(
    (path) => `--allow-fs-read=${path}`,
  );
  const [allowed, secret] = [folder.at('d/a'), folder.at('secret')];
  const args = [
    '--no-warnings',
    flag,
    '--allow-addons',
    ...allow,
    CLI,
    secret,
    ...Array(520).fill(allowed),
  ];
  expect(folder.exec(process.execPath, args)).toEqual({
    status: 1,
    stdout: `${A}  ${allowed}\n`.repeat(520),
    stderr: expect.stringContaining(messages(`${secret}: Access to this API`).trim()),
  });
});
