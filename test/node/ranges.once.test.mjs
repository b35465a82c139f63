// Parts of files, and files that the caller has open.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { open, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import fc from 'fast-check';
import { Digest, hashFile, TupleHash } from 'sha3-native';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hex, noise, temporaryDirectory } from '../support/bytes.mjs';
import { forAll } from '../support/property.mjs';
import { references } from '../support/references.mjs';

const MiB = 2 ** 20;
const directory = temporaryDirectory();
const sha3 = (data) => hex(references['sha3-256'](data));
let count = 0;

function fileWith(content) {
  const path = join(directory, String(count++));
  fs.writeFileSync(path, content);
  return path;
}

async function handleOn(path, flags) {
  const handle = await open(path, flags);
  onTestFinished(() => handle.close());
  return handle;
}

const content = noise(2 * MiB + 5);
const large = fileWith(content);
const digits = fileWith('0123456789');

const hashOf = (file, range) => hashFile('sha3-256', file, { ...range, encoding: 'hex' });
const appended = async (file, range) => (await new Digest().file(file, range)).hexdigest();

describe.each([
  ['hashFile', hashOf],
  ['hashFile on a handle', async (path, range) => hashOf(await handleOn(path), range)],
  ['file', appended],
  ['file on a handle', async (path, range) => appended(await handleOn(path), range)],
  ['fileSync', async (path, range) => new Digest().fileSync(path, range).hexdigest()],
])('%s', (_, digestOf) => {
  test('reads from start to end, both included', () => {
    const offset = fc
      .tuple(fc.constantFrom(2, 2 ** 15, 2 ** 18, MiB, content.length - 2), fc.nat(4))
      .map(([near, step]) => near + step - 2);
    return forAll(
      { offsets: fc.tuple(offset, offset) },
      async ({ offsets }) => {
        const [start, end] = [Math.min(...offsets), Math.max(...offsets)];
        expect(await digestOf(large, { start, end })).toBe(sha3(content.subarray(start, end + 1)));
      },
      12,
    );
  });

  test.each([
    [{ start: 0, end: 0 }, '0'],
    [{ start: 7 }, '789'],
    [{ end: 2 }, '012'],
    [{ start: 9, end: 9 }, '9'],
    [{ start: 8, end: Number.MAX_SAFE_INTEGER }, '89'],
    [{ start: 8, end: Infinity }, '89'],
    [{ start: 10 }, ''],
    [{ start: undefined, end: undefined }, '0123456789'],
  ])('takes %j', async (range, text) => {
    expect(await digestOf(digits, range)).toBe(sha3(Buffer.from(text)));
  });

  test.each([
    [{ start: 11 }, 'ERR_OUT_OF_RANGE', 'past the end'],
    [{ start: 2 ** 40 }, 'ERR_OUT_OF_RANGE', 'past the end'],
    [{ start: 5, end: 4 }, 'ERR_OUT_OF_RANGE', 'backwards'],
    [{ start: -1 }, 'ERR_OUT_OF_RANGE', 'start must be'],
    [{ start: Infinity }, 'ERR_OUT_OF_RANGE', 'start must be'],
    [{ end: 1.5 }, 'ERR_OUT_OF_RANGE', 'end must be'],
    [{ end: NaN }, 'ERR_OUT_OF_RANGE', 'end must be'],
    [{ start: '1' }, 'ERR_INVALID_ARG_TYPE', 'start must be'],
    [{ end: null }, 'ERR_INVALID_ARG_TYPE', 'end must be'],
  ])('refuses %o', async (range, code, text) => {
    await expect(digestOf(digits, range)).rejects.toMatchObject({
      code,
      message: expect.stringContaining(text),
    });
  });

  test('finds nothing but the start of an empty file', async () => {
    const empty = fileWith('');
    expect(await digestOf(empty, { start: 0, end: 5 })).toBe(sha3(noise(0)));
    await expect(digestOf(empty, { start: 1 })).rejects.toThrow('past the end');
  });

  test.runIf(process.platform === 'linux')('goes by content where the size misleads', async () => {
    for (const path of ['/proc/version', '/sys/devices/system/cpu/possible'].filter(
      fs.existsSync,
    )) {
      const data = fs.readFileSync(path);
      expect(await digestOf(path, { start: 1 })).toBe(sha3(data.subarray(1)));
      await expect(digestOf(path, { start: data.length + 1 })).rejects.toThrow('past the end');
    }
  });
});

test('a range is the whole message, to a tree, a tuple and the progress', async () => {
  const range = { start: 12_345, end: 312_344 };
  const part = content.subarray(range.start, range.end + 1);
  const totals = new Set();
  const options = { ...range, encoding: 'hex', onProgress: (_, total) => totals.add(total) };
  for (const name of ['kt128', 'tuplehash128'])
    expect(await hashFile(name, large, options)).toBe(hex(references[name](part)));
  expect([...totals]).toEqual([300_000]);
  expect(new TupleHash('tuplehash128', 32).fileSync(large, range).hexdigest()).toBe(
    hex(references.tuplehash128(part)),
  );
});

test.runIf(process.platform === 'linux')('a range may lie past 4 GiB', async () => {
  const path = fileWith('');
  const start = 2 ** 32 + 1;
  await (await handleOn(path, 'r+')).write('abc', start);
  expect(await hashOf(path, { start })).toBe(sha3(Buffer.from('abc')));
  expect(new Digest().fileSync(path, { start }).hexdigest()).toBe(sha3(Buffer.from('abc')));
});

test('a start that is past the end leaves an object as it was', async () => {
  const digest = new Digest('sha3_256', 'abc');
  await expect(digest.file(digits, { start: 11 })).rejects.toThrow('past the end');
  expect(() => digest.fileSync(digits, { start: 11 })).toThrow('past the end');
  expect(digest.hexdigest()).toBe(sha3(Buffer.from('abc')));
});

describe('a FileHandle', () => {
  test('is read from 0 by several calls at once, and keeps its position', async () => {
    const handle = await handleOn(large);
    await handle.read(Buffer.alloc(100));
    expect(await Promise.all([hashOf(handle), hashOf(handle), appended(handle)])).toEqual(
      Array(3).fill(sha3(content)),
    );
    expect((await handle.read(Buffer.alloc(8))).buffer).toEqual(content.subarray(100, 108));
  });

  test('stays open after a failure', async () => {
    const handle = await handleOn(large);
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    await expect(hashOf(handle, options)).rejects.toMatchObject({ name: 'AbortError' });
    expect(await hashOf(handle)).toBe(sha3(content));
  });

  test('that is closed, or only for writing, is an error', async () => {
    const closed = await open(digits);
    await closed.close();
    for (const handle of [closed, await handleOn(fileWith('abc'), 'a')])
      await expect(hashOf(handle)).rejects.toMatchObject({
        name: 'Sha3Error',
        code: expect.stringMatching(/^(EBADF|EPERM)$/),
      });
  });

  test('that is closed meanwhile never leads to the next file with its number', async () => {
    const handle = await open(fileWith(Buffer.alloc(16 * MiB)));
    const other = fileWith(Buffer.alloc(16 * MiB, 1));
    let reopened;
    const onProgress = () => (reopened ??= handle.close().then(() => fs.openSync(other)));
    await expect(hashOf(handle, { onProgress })).rejects.toMatchObject({ code: 'EBADF' });
    fs.closeSync(await reopened);
  });

  test('is refused by fileSync', async () => {
    const handle = await handleOn(digits);
    expect(() => new Digest().fileSync(handle)).toThrow('path must be');
  });
});

test.runIf(process.platform === 'linux')(
  'what cannot seek takes an end, but no start',
  async () => {
    const fifo = join(directory, 'fifo');
    execFileSync('mkfifo', [fifo]);
    const [digest] = await Promise.all([hashOf(fifo, { end: 2 }), writeFile(fifo, 'abcdef')]);
    expect(digest).toBe(sha3(Buffer.from('abc')));
    expect(await hashOf('/dev/zero', { start: 0, end: 99 })).toBe(sha3(Buffer.alloc(100)));
    for (const call of [
      () => hashOf(fifo, { start: 1 }),
      async () => hashOf(await handleOn(fifo, 'r+')),
      async () => new Digest().fileSync('/dev/zero', { start: 1, end: 2 }),
    ])
      await expect(call()).rejects.toMatchObject({ code: 'ESPIPE' });
  },
);
