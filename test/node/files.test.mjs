import { createHook } from 'node:async_hooks';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { open, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import {
  Digest,
  hashAsync,
  hashFile,
  hashFiles,
  KangarooTwelve,
  Sha3Error,
  TupleHash,
} from 'sha3-native';
import { describe, expect, onTestFinished, test } from 'vitest';
import { collect, hex, noise, temporaryDirectory, thrownBy } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

const MiB = 2 ** 20;
const directory = temporaryDirectory();
const sha3 = (data) => hex(references['sha3-256'](data));
const isLinux = process.platform === 'linux';
const openDescriptors = () => (isLinux ? fs.readdirSync('/proc/self/fd').length : 0);
let count = 0;

function fileWith(content) {
  const path = join(directory, `file é ${count++}`);
  fs.writeFileSync(path, content);
  return path;
}

const content = noise(3 * MiB + 5);
const large = fileWith(content);

test('sizes around a slice, and every form of path', async () => {
  for (const size of [MiB - 1, MiB, MiB + 1, 2 * MiB + 8192]) {
    const data = content.subarray(0, size);
    const path = fileWith(data);
    for (const form of [path, Buffer.from(path), pathToFileURL(path)]) {
      expect([await hashFile('sha3-256', form, 'hex'), Digest.fileSync(form).hexdigest()]).toEqual([
        sha3(data),
        sha3(data),
      ]);
    }
    expect(await hashFile('kt128', path, 'hex')).toBe(hex(references.kt128(data)));
  }
});

test('a Blob of a file is read, unless the file has changed', async () => {
  const path = fileWith(content);
  const blob = await fs.openAsBlob(path);
  expect(await hashAsync('sha3-256', blob, 'hex')).toBe(sha3(content));
  expect(await hashAsync('tuplehash128', blob, 'hex')).toBe(hex(references.tuplehash128(content)));
  fs.writeFileSync(path, 'changed');
  await expect(hashAsync('sha3-256', blob)).rejects.toMatchObject({
    code: 'ERR_SHA3_INPUT_CHANGED',
  });
});

test('a file continues a message', async () => {
  expect((await Digest.file(large, 'sha3_256', 'start')).hexdigest()).toBe(
    sha3(Buffer.concat([Buffer.from('start'), content])),
  );
  const start = noise(30_000);
  const tree = await new KangarooTwelve('kt128', 32).update(start).file(large, { threads: 3 });
  expect(tree.update(start).hexdigest()).toBe(
    hex(references.kt128(Buffer.concat([start, content, start]))),
  );
});

test('an object is busy while it reads, and unchanged if that fails', async () => {
  const digest = new Digest('sha3_256', 'abc');
  const controller = new AbortController();
  const reading = digest.file(large, {
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  for (const method of ['update', 'digest', 'reset', 'clone', 'destroy', 'fileSync'])
    expect(thrownBy(() => digest[method]()).code).toBe('ERR_SHA3_BUSY');
  await expect(digest.file(large)).rejects.toMatchObject({ code: 'ERR_SHA3_BUSY' });
  await expect(reading).rejects.toMatchObject({ name: 'AbortError' });
  expect(digest.hexdigest()).toBe(sha3('abc'));
});

test("a file that cannot be read gives the system's code and the path", async () => {
  for (const [path, code] of [
    [join(directory, 'missing'), 'ENOENT'],
    [directory, 'EISDIR'],
  ]) {
    for (const error of [
      await hashFile('kt128', path).catch((failure) => failure),
      thrownBy(() => Digest.fileSync(path)),
    ]) {
      expect(error).toBeInstanceOf(Sha3Error);
      expect(error).toMatchObject({ code, path, message: expect.stringContaining(path) });
    }
  }
});

test.each(['sha3-256', 'kt128', 'tuplehash128'])(
  'a file that is truncated while %s reads it is an error',
  async (name) => {
    const path = fileWith(Buffer.alloc(16 * MiB));
    await expect(
      hashFile(name, path, { onProgress: () => fs.truncateSync(path, 10) }),
    ).rejects.toMatchObject({ code: 'ERR_SHA3_FILE_CHANGED' });
  },
);

describe.each(['sha3-256', 'kt128', 'tuplehash128'])('while %s reads a file', (name) => {
  const SIZE = 12 * MiB;

  function hashWhile(change) {
    const path = fileWith(Buffer.alloc(SIZE));
    fs.utimesSync(path, 1, 1); // some file systems count in seconds
    let hasChanged = false;
    const onProgress = () => {
      if (!hasChanged) change(path);
      hasChanged = true;
    };
    return hashFile(name, path, { encoding: 'hex', threads: 1, onProgress });
  }

  const sizes = name === 'sha3-256' ? [SIZE, SIZE - 1, SIZE + 1] : [SIZE];
  test.each(sizes)('writing %i bytes over it is an error', async (size) => {
    await expect(
      hashWhile((path) => fs.writeFileSync(path, Buffer.alloc(size, 1))),
    ).rejects.toMatchObject({
      code: 'ERR_SHA3_FILE_CHANGED',
      message: expect.stringContaining(size === SIZE ? 'changed while' : 'changed size while'),
    });
  });

  test.runIf(isLinux && name === 'sha3-256')('renaming another over it does no harm', async () => {
    expect(await hashWhile((path) => fs.renameSync(fileWith('another'), path))).toBe(
      sha3(Buffer.alloc(SIZE)),
    );
  });
});

test('a blocking call notices that another thread rewrites the file', async () => {
  const versions = [Buffer.alloc(4 * MiB, 1), Buffer.alloc(4 * MiB, 2)];
  const path = fileWith(versions[0]);
  const rewriter = new Worker(
    `const { workerData: { path, versions } } = require('node:worker_threads');
    for (let i = 0; i < 20000; i++) require('node:fs').writeFileSync(path, versions[i % 2], { flag: 'r+' });`,
    { eval: true, workerData: { path, versions } },
  );
  onTestFinished(() => rewriter.terminate());
  await once(rewriter, 'online');
  const { code } = thrownBy(() => {
    for (let i = 0; i < 1000; i++) Digest.fileSync(path);
  });
  expect(code).toBe('ERR_SHA3_FILE_CHANGED');
});

test.runIf(isLinux)('a short file does not wait for long ones to end', async () => {
  const huge = fileWith('');
  fs.truncateSync(huge, 2 ** 36);
  const controller = new AbortController();
  const long = Promise.allSettled(
    Array.from({ length: 200 }, () => hashFile('sha3-256', huge, { signal: controller.signal })),
  );
  onTestFinished(() => controller.abort());
  expect(await hashFile('sha3-256', fileWith('a'), 'hex')).toBe(sha3('a'));
  const medium = content.subarray(0, MiB + 1);
  expect(await hashFile('sha3-256', fileWith(medium), 'hex')).toBe(sha3(medium));
  expect(openDescriptors()).toBeLessThan(100);
  controller.abort();
  expect(new Set((await long).map(({ reason }) => reason.name))).toEqual(new Set(['AbortError']));
});

test('more long files than may be open at once all get their turn', async () => {
  const data = content.subarray(0, MiB + 1);
  const path = fileWith(data);
  const digests = await Promise.all(
    Array.from({ length: 70 }, () => hashFile('kt128', path, 'hex')),
  );
  expect(new Set(digests)).toEqual(new Set([hex(references.kt128(data))]));
});

test('a file that grows is read to its new end, except as an element', async () => {
  const growing = (name) => {
    const path = fileWith(content);
    const onProgress = () =>
      fs.statSync(path).size === content.length && fs.appendFileSync(path, 'more');
    return hashFile(name, path, { encoding: 'hex', onProgress });
  };
  expect(await growing('sha3-256')).toBe(sha3(Buffer.concat([content, Buffer.from('more')])));
  await expect(growing('tuplehash128')).rejects.toMatchObject({ code: 'ERR_SHA3_FILE_CHANGED' });
});

describe.runIf(isLinux)('special files', () => {
  test.each(
    ['/proc/version', '/sys/devices/system/cpu/possible', '/dev/null'].filter(fs.existsSync),
  )('%s, whose size says nothing', async (path) => {
    const data = fs.readFileSync(path);
    expect([await hashFile('sha3-256', path, 'hex'), Digest.fileSync(path).hexdigest()]).toEqual([
      sha3(data),
      sha3(data),
    ]);
    const element = hex(references.tuplehash128(data));
    expect([
      await hashFile('tuplehash128', path, 'hex'),
      new TupleHash('tuplehash128', 32).fileSync(path).hexdigest(),
    ]).toEqual([element, element]);
  });

  test('an endless device can be aborted, and cannot be an element', async () => {
    await expect(
      hashFile('kt128', '/dev/zero', { signal: AbortSignal.timeout(30) }),
    ).rejects.toMatchObject({ name: 'AbortError' });
    await expect(hashFile('tuplehash128', '/dev/zero')).rejects.toMatchObject({
      code: 'ERR_SHA3_UNSUPPORTED',
    });
  });

  function newFifo() {
    const path = join(directory, `fifo ${count++}`);
    execFileSync('mkfifo', [path]);
    return path;
  }

  test.each([
    ['sha3-256', 700_000],
    ['kt128', 700_000],
    ['sha3-256', 0],
  ])('%s of a FIFO whose writer comes late with %i bytes', async (name, size) => {
    const path = newFifo();
    const data = content.subarray(0, size);
    const result = hashFile(name, path, 'hex');
    await setTimeout(50);
    const writer = await open(path, 'w');
    await writer.writeFile(data.subarray(0, 10_000));
    if (size > 0) await setTimeout(30);
    await writer.writeFile(data.subarray(10_000));
    await writer.close();
    expect(await result).toBe(hex(references[name](data)));
  });

  test('silent FIFOs hold no thread of the pool, and can be aborted', async () => {
    const controller = new AbortController();
    const path = newFifo();
    const waiting = Promise.allSettled(
      Array.from({ length: 40 }, () => hashFile('sha3-256', path, { signal: controller.signal })),
    );
    expect(await hashFile('sha3-256', large, 'hex')).toBe(sha3(content));
    controller.abort();
    expect((await waiting).map(({ reason }) => reason.name)).toEqual(Array(40).fill('AbortError'));
  });

  test.each([
    ['no writer', false],
    ['a silent writer', true],
  ])('a FIFO with %s is not read over and over', async (_, hasWriter) => {
    const path = newFifo();
    if (hasWriter) {
      const writer = await open(path, 'r+');
      onTestFinished(() => writer.close());
    }
    const before = openDescriptors();
    const controller = new AbortController();
    const waiting = hashFile('sha3-256', path, { signal: controller.signal });
    let requests = 0;
    const hook = createHook({ init: (_, type) => (requests += type === 'FSREQCALLBACK') }).enable();
    await setTimeout(150);
    hook.disable();
    controller.abort();
    await expect(waiting).rejects.toMatchObject({ name: 'AbortError' });
    expect(requests).toBeLessThanOrEqual(2);
    expect(openDescriptors()).toBe(before);
  });

  test.each(['', 'abc'])('a Worker hashes a FIFO of %j, and closes no other file', async (text) => {
    const path = newFifo();
    const worker = new Worker(
      `const { parentPort, workerData: [library, path] } = require('node:worker_threads');
      require(library).hashFile('sha3-256', path, 'hex').then((digest) => parentPort.postMessage(digest));
      parentPort.on('message', () => {});`,
      { eval: true, workerData: [createRequire(import.meta.url).resolve('sha3-native'), path] },
    );
    const [[digest]] = await Promise.all([once(worker, 'message'), writeFile(path, text)]);
    // One of these gets the number that the FIFO had.
    const others = Array.from({ length: 20 }, () => fs.openSync(large));
    await worker.terminate();
    for (const descriptor of others) fs.closeSync(descriptor);
    expect(digest).toBe(sha3(text));
  });

  test('hashFiles goes on beside a FIFO', async () => {
    const [first, second] = [newFifo(), newFifo()];
    const results = collect(hashFiles('sha3-256', [first, large, second], 'hex'));
    await writeFile(second, 'second');
    await writeFile(first, 'first');
    expect((await results).map(({ digest }) => digest)).toEqual(
      ['first', content, 'second'].map(sha3),
    );
  });
});

describe('hashFiles', () => {
  const contents = Array.from({ length: 45 }, (_, i) =>
    content.subarray(i, i + ((i * 7919 * i) % 700_000)),
  );
  const paths = contents.map(fileWith);

  test.each([1, 3])(
    'keeps the order on %i threads, and goes on after a bad path',
    async (threads) => {
      const bad = [join(directory, 'missing'), directory, 42, 'a\0b'];
      const reports = [];
      const results = await collect(
        hashFiles('sha3-256', [...bad, ...paths], {
          encoding: 'hex',
          threads,
          onProgress: (...report) => reports.push(report),
        }),
      );
      expect(results.splice(0, 4).map(({ path, error }) => [path, error.code])).toEqual(
        ['ENOENT', 'EISDIR', 'ERR_INVALID_ARG_TYPE', 'ERR_INVALID_ARG_VALUE'].map((code, i) => [
          bad[i],
          code,
        ]),
      );
      expect(results).toEqual(paths.map((path, i) => ({ path, digest: sha3(contents[i]) })));
      const total = contents.reduce((sum, { length }) => sum + length, 0);
      expect([reports[0][1], reports.at(-1)]).toEqual([total, [total, total]]);
    },
  );

  test('yields results before a slow source of paths fails', async () => {
    let sawResult;
    const resultSeen = new Promise((resolve) => (sawResult = resolve));
    async function* slowPaths() {
      yield paths[1];
      await resultSeen;
      throw new Error('the listing failed');
    }
    const results = hashFiles('sha3-256', slowPaths(), 'hex');
    expect((await results.next()).value.digest).toBe(sha3(contents[1]));
    sawResult();
    await expect(results.next()).rejects.toThrow('the listing failed');
  });

  test('closes every file when the loop is left or aborted', async () => {
    const before = openDescriptors();
    const many = Array(500).fill(large);
    for await (const { digest } of hashFiles('sha3-256', many, 'hex')) {
      expect(digest).toBe(sha3(content));
      break;
    }
    const controller = new AbortController();
    await expect(
      collect(
        hashFiles('sha3-256', many, {
          signal: controller.signal,
          onProgress: () => controller.abort(),
        }),
      ),
    ).rejects.toMatchObject({ name: 'AbortError' });
    expect(openDescriptors()).toBe(before);
  });

  test('closes a stalled stream of paths', async () => {
    const stream = new PassThrough({ objectMode: true });
    await expect(
      collect(hashFiles('sha3-256', stream, { signal: AbortSignal.timeout(10) })),
    ).rejects.toThrow('aborted');
    expect(stream.destroyed).toBe(true);
  });

  test('refuses a single path', () => {
    expect(() => hashFiles('sha3-256', large)).toThrow('paths must be an array');
  });
});
