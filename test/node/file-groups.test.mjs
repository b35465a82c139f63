// How hashFiles shares out its work, and what may go wrong with it.
import { createHook } from 'node:async_hooks';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { backend, hashFile, hashFiles, Sha3Error } from 'sha3-native';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { collect, hex, noise, temporaryDirectory } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

const directory = temporaryDirectory();
const readsGroups = backend.name !== 'wasm';
const data = noise(2 ** 20);
const sha3 = (bytes) => createHash('sha3-256').update(bytes).digest('hex');
const digestsOf = async (name, paths, options) =>
  (await collect(hashFiles(name, paths, { encoding: 'hex', ...options }))).map(
    ({ digest, error }) => digest ?? error.code,
  );

function fileWith(name, content) {
  fs.writeFileSync(join(directory, name), content);
  return join(directory, name);
}

const small = fileWith('small', 'abc');
const long = fileWith('long', data);

/** Told of each path that is opened through node:fs, which those in a group are not. */
function watchOpens() {
  const open = vi.spyOn(fs, 'open');
  onTestFinished(() => open.mockRestore());
  return () => open.mock.calls.map(([path]) => basename(String(path)));
}

describe.runIf(readsGroups)('jobs', () => {
  test.each(['sha3-256', 'kt128', 'parallelhash128'])(
    '%s takes a few for 2,000 small files, empty ones among them',
    async (name) => {
      const some = [0, 3, 9000].map((size) => fileWith(`${size}`, data.subarray(0, size)));
      const paths = Array.from({ length: 2000 }, (_, i) => some[i % 3]);
      let jobs = 0;
      const init = (_, type) => void (jobs += type === 'sha3-native' || type === 'FSREQCALLBACK');
      const hook = createHook({ init }).enable();
      const digests = await digestsOf(name, paths).finally(() => hook.disable());
      expect(digests.at(-3)).toBe(hex(references[name](data.subarray(0, 9000))));
      expect(jobs).toBeGreaterThan(1);
      expect(jobs).toBeLessThan(40);
    },
  );

  test('a group that fills many buffers does not wait for all later groups', async () => {
    const paths = Array(8192).fill(fileWith('medium', data.subarray(0, 50_000)));
    let bytes = 0;
    const options = { threads: 1, onProgress: (done) => (bytes = done) };
    const results = hashFiles('kt128', paths, options);
    await results.next();
    await results.return();
    expect(bytes / 50_000).toBeLessThan(2048);
  });

  test('a file that would end alone starts first, and the others in order', async () => {
    const names = Array.from({ length: 80 }, (_, i) => `sparse ${i}`);
    const paths = names.map((name) => fileWith(name, ''));
    paths.forEach((path, i) => fs.truncateSync(path, i === 79 ? 2 ** 23 : 600_000 + 1000 * i));
    const opened = watchOpens();
    await digestsOf('sha3-256', paths, { threads: 1 });
    expect(opened().slice(0, 20)).toEqual([names[79], ...names.slice(0, 19)]);
  });
});

describe('tree hashes and tuples', () => {
  const around = (size) => [-3, -2, -1, 0, 1].map((step) => size + step);
  const sizes = [0, 1, ...around(8192), ...around(16_384), 40_000, 0, 139_264, 5];
  const contents = sizes.map((size, i) => data.subarray(i, i + size));
  const paths = contents.map((content, i) => fileWith(`tree ${i}`, content));

  test.each([
    ['kt128', {}],
    ['tuplehash128', {}],
    ['kt256', { length: 200 }],
    ['kt128', { customization: 'c' }],
    ['kt128', { customization: noise(8189) }],
    ['kt128', { customization: noise(9000) }],
    ['parallelhash128', {}],
    // The longest file has over 255 leaves, whose count takes two bytes.
    ['parallelhash256', { blockSize: 512, customization: 'c' }],
    ['parallelhashxof128', { blockSize: 100, length: 1 }],
    ['parallelhash128', { blockSize: 2 ** 20 }],
  ])('%s, case %#, on sizes around their leaves', async (name, options) => {
    const expected = contents.map((content) => hex(references[name](content, options)));
    // Five times over, which is more than the addon takes in one round.
    const fiveTimes = (list) => Array(5).fill(list).flat();
    expect(await digestsOf(name, fiveTimes(paths), options)).toEqual(fiveTimes(expected));
  });

  test('a digest may be empty', async () => {
    expect(await digestsOf('kt128', [small, long], { length: 0 })).toEqual(['', '']);
  });
});

test.each([
  ['small', small],
  ['long', long],
])("an error of ours from onProgress fails the call, and is not a %s file's", async (_, path) => {
  const error = await hashFile('sha3-256', join(directory, 'missing')).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Sha3Error);
  let count = 0;
  const onProgress = (done) => {
    if (done > 0 && count++ === 0) throw error;
  };
  await expect(digestsOf('sha3-256', [path, path], { onProgress })).rejects.toBe(error);
});

test('a path may be a promise, and digests too long for a group keep their order', async () => {
  const expected = [data, 'abc'].map((content) =>
    createHash('shake128', { outputLength: 20_000 }).update(content).digest('hex'),
  );
  const paths = [long, Promise.resolve(small)];
  expect(await digestsOf('shake128', paths, { length: 20_000 })).toEqual(expected);
});

test('an endless source of paths is read only so far ahead', async () => {
  let count = 0;
  function* paths() {
    for (; count < 1e6; count++) yield count === 0 ? small : 42;
  }
  const results = hashFiles('shake128', paths(), { length: 2 ** 16 });
  await results.next();
  for (let before; before !== count; await new Promise((resolve) => setTimeout(resolve, 50)))
    before = count;
  expect(count).toBeGreaterThan(500);
  expect(count).toBeLessThan(1200);
  await results.return();
});

test('names that differ by a last dot or space are different files, on Windows too', async () => {
  const names = ['report', 'report.', 'report ', 'é', 'é.', 'é '];
  const paths = names.map((name, i) => fileWith(name, `content ${i}`));
  const expected = names.map((_, i) => sha3(`content ${i}`));
  expect(await digestsOf('sha3-256', paths)).toEqual(expected);
  expect(await digestsOf('sha3-256', paths.map(Buffer.from))).toEqual(expected);
});

test('a file that is modified while its group is read is not trusted', async () => {
  const content = data.subarray(0, 200_000);
  const path = fileWith('touched', content);
  const toucher = new Worker(
    `const { utimesSync } = require('node:fs');
    for (let time = 1; time < 1e8; time++) utimesSync(${JSON.stringify(path)}, time, time);`,
    { eval: true },
  );
  onTestFinished(() => toucher.terminate());
  await once(toucher, 'online');
  const outcomes = new Set();
  for (let round = 0; round < 5000 && !outcomes.has('ERR_SHA3_FILE_CHANGED'); round++)
    for (const outcome of await digestsOf('sha3-256', Array(16).fill(path))) outcomes.add(outcome);
  outcomes.delete(sha3(content));
  expect([...outcomes]).toEqual(['ERR_SHA3_FILE_CHANGED']);
});

test.skipIf(process.platform === 'win32')('one free descriptor is enough', () => {
  const script = `const { hashFiles } = require(process.argv[1]);
    const fs = require('node:fs');
    (async () => {
      await fs.promises.stat('.');
      const taken = [];
      try {
        for (;;) taken.push(fs.openSync('/dev/null'));
      } catch {
        fs.closeSync(taken.pop());
      }
      const paths = Array.from({ length: 1500 }, (_, i) => process.argv[i % 50 === 0 ? 3 : 2]);
      const outcomes = new Set();
      for await (const { digest, error } of hashFiles('sha3-256', paths, 'hex')) outcomes.add(digest ?? error.code);
      fs.writeSync(1, [...outcomes].join());
    })();`;
  const entry = createRequire(import.meta.url).resolve('sha3-native');
  const command = [process.execPath, '-e', script, entry, small, long];
  expect(
    spawnSync('sh', ['-c', 'ulimit -n 40 && exec "$@"', 'sh', ...command], { encoding: 'utf8' }),
  ).toMatchObject({ stdout: [sha3(data), sha3('abc')].join(), stderr: '' });
});
