import { createHook } from 'node:async_hooks';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { PassThrough, Readable } from 'node:stream';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import fc from 'fast-check';
import { backend, hashAsync, hashManyAsync } from 'sha3-native';
import { describe, expect, test } from 'vitest';
import { hex, noise } from '../support/bytes.mjs';
import { forAll, split } from '../support/property.mjs';
import { references } from '../support/references.mjs';

const MiB = 2 ** 20;
const long = noise(5 * MiB + 3);
const sha3 = (data) => hex(references['sha3-256'](data));
const aborted = { name: 'AbortError', code: 'ABORT_ERR' };

test.each([
  ['sha3-256', {}, long],
  ['kt128', { customization: 'c' }, long],
  ['parallelhash128', {}, long.subarray(0, 3 * MiB)],
  ['parallelhash256', { blockSize: 2 * MiB + 1 }, long],
  ['parallelhash256', { blockSize: 300_000 }, long.subarray(0, 3 * MiB)],
  ['parallelhash128', { blockSize: 3 }, long.subarray(0, 100_000)],
  ['cubehash-256', { rounds: 300, blockSize: 1 }, long.subarray(0, 3000)],
  ['shake256', { length: MiB + 1 }, long.subarray(0, 9)],
])('%s %j does not depend on the threads or the kind of memory', async (name, options, data) => {
  const expected = Buffer.from(references[name](data, options));
  const shared = new Uint8Array(new SharedArrayBuffer(data.length));
  shared.set(data);
  for (const [input, threads] of [
    [data, 1],
    [data, 2],
    [data, 64],
    [shared, 3],
  ]) {
    expect(expected.equals(await hashAsync(name, input, { ...options, threads }))).toBe(true);
  }
});

test('messages that are under way together share lanes without mixing', async () => {
  const jobs = Array.from({ length: 30 }, (_, i) => [
    ['sha3-256', 'shake128', 'sha3-256', 'sha3-512'][(i % 7) % 4],
    long.subarray(i, 40_000 * (i + 1)),
  ]);
  expect(await Promise.all(jobs.map(([name, data]) => hashAsync(name, data, 'hex')))).toEqual(
    jobs.map(([name, data]) => hex(references[name](data))),
  );
});

test('any chunks of a stream', () => {
  const data = long.subarray(0, 400_000);
  const expected = { 'sha3-256': sha3(data), kt128: hex(references.kt128(data)) };
  return forAll(
    {
      name: fc.constantFrom('sha3-256', 'kt128'),
      sizes: fc.array(fc.nat(90_000)),
      pausesAt: fc.nat(10),
    },
    async ({ name, sizes, pausesAt }) => {
      async function* chunks() {
        for (const [i, chunk] of split(data, sizes).entries()) {
          if (i === pausesAt) await setTimeout(7);
          yield chunk;
        }
      }
      expect(await hashAsync(name, chunks(), 'hex')).toBe(expected[name]);
    },
    30,
  );
});

test('a generator may reuse its buffer', async () => {
  async function* chunks() {
    const buffer = Buffer.alloc(MiB);
    for (let at = 0; at < long.length; at += MiB)
      yield buffer.subarray(0, long.copy(buffer, 0, at));
  }
  expect(await hashAsync('sha3-256', chunks(), 'hex')).toBe(sha3(long));
});

test('a long string keeps its surrogate pairs', async () => {
  for (const text of ['😀'.repeat(300_000), `a${'😀'.repeat(300_000)}\ud800`])
    expect(await hashAsync('sha3-256', text, 'hex')).toBe(sha3(text));
});

test('a key may be wiped as soon as the call returns', async () => {
  const key = Buffer.from('a key');
  const data = long.subarray(0, 100_000);
  const results = [
    hashAsync('kmac128', data, { key }),
    hashManyAsync('kmac128', [data], { key, customization: [''] }),
  ];
  key.fill(0);
  expect((await Promise.all(results)).map(hex)).toEqual(
    Array(2).fill(hex(references.kmac128(data, { key: 'a key' }))),
  );
});

test("a batch's arrays may be reused as soon as the call returns", async () => {
  const [messages, key] = [
    ['a', 'b'],
    ['one', 'two'],
  ];
  const expected = messages.map((message, i) =>
    hex(references.kmac128(Buffer.from(message), { key: key[i] })),
  );
  const result = hashManyAsync('kmac128', messages, { key, encoding: 'hex' });
  messages.fill('other');
  key.fill('other');
  expect(await result).toEqual(expected);
});

test('a batch is cut into short jobs even where the work is all in ending each message', async () => {
  const options = { rounds: 1, finalRounds: 10_240 };
  const reports = [0];
  const onProgress = (done) => reports.push(done);
  const digests = await hashManyAsync('cubehash-256', Array(60).fill('a'), {
    ...options,
    onProgress,
    encoding: 'hex',
  });
  expect(digests).toEqual(
    Array(60).fill(hex(references['cubehash-256'](Buffer.from('a'), options))),
  );
  expect(Math.max(...reports.slice(1).map((done, i) => done - reports[i]))).toBeLessThan(20);
});

test('tiny input needs no turn of the event loop, and long input gives it up', async () => {
  const winner = (promise) =>
    Promise.race([promise.then(() => 'hash'), setImmediate('loop')]).finally(() => promise);
  expect(await winner(hashAsync('kt128', 'abc'))).toBe('hash');
  expect(await winner(hashAsync('sha3-256', long))).toBe('loop');
  expect(await winner(hashAsync('tuplehash128', Array(20_000).fill('')))).toBe('loop');
  async function* neverWaiting() {
    for (let i = 0; i < 50_000; i++) yield 'x';
  }
  expect(await winner(hashAsync('sha3-256', neverWaiting()))).toBe('loop');
  expect(await winner(hashManyAsync('parallelhash128', Array(5000).fill('x')))).toBe('loop');
});

test('`threads` bounds the jobs of a whole call', async () => {
  const running = new Set();
  let most = 0;
  const init = (id, type) =>
    type === 'sha3-native' && (most = Math.max(most, running.add(id).size));
  const hook = createHook({ init, before: (id) => running.delete(id) }).enable();
  for (const name of ['kt128', 'sha3-256'])
    await hashManyAsync(name, Array(4).fill(long), { threads: 1 });
  hook.disable();
  expect(most).toBe(backend.name === 'wasm' ? 0 : 1);
});

test('progress rises to the total', async () => {
  for (const [call, total, earlyTotal] of [
    [(options) => hashAsync('sha3-256', long, options), long.length, long.length],
    [(options) => hashAsync('kt128', long, options), long.length, long.length],
    [(options) => hashAsync('kt128', Readable.from([long]), options), long.length, undefined],
    [
      (options) => hashManyAsync('sha3-256', { data: long.subarray(3), size: 64 }, options),
      81_920,
      81_920,
    ],
  ]) {
    const reports = [];
    await call({ onProgress: (...report) => reports.push(report) });
    const done = reports.map(([count]) => count);
    expect([done.length > 2, reports[0][1], reports.at(-1)]).toEqual([
      true,
      earlyTotal,
      [total, total],
    ]);
    expect(done).toEqual(done.toSorted((a, b) => a - b));
  }
});

const longCalls = [
  ['in order', (data, options) => hashAsync('sha3-256', data, options)],
  ['as a tree', (data, options) => hashAsync('kt128', data, options)],
  ['as an element', (data, options) => hashAsync('tuplehash128', [data], options)],
  [
    'as a packed batch',
    (data, options) => hashManyAsync('sha3-256', { data, size: 1024 }, options),
  ],
  [
    'as a batch by offsets',
    (data, options) => hashManyAsync('sha3-256', { data, offsets: [0, 1, MiB, 16 * MiB] }, options),
  ],
  ['as a listed batch', (data, options) => hashManyAsync('sha3-256', ['a', data], options)],
];

describe.each(longCalls)('work on long input %s', (_, call) => {
  test('stops when aborted', async () => {
    const reason = new Error('no longer needed');
    await expect(
      call(new Uint8Array(16 * MiB), { signal: AbortSignal.abort(reason) }),
    ).rejects.toMatchObject({ ...aborted, cause: reason });
    const controller = new AbortController();
    let [lastDone, lastTotal] = [];
    const onProgress = (done, total) => {
      [lastDone, lastTotal] = [done, total];
      controller.abort();
    };
    await expect(
      call(new Uint8Array(16 * MiB), { signal: controller.signal, onProgress }),
    ).rejects.toMatchObject(aborted);
    expect(lastDone).toBeLessThan(lastTotal);
  });

  test('fails if the input is transferred or shrunk', async () => {
    for (const lose of [
      (buffer) => buffer.byteLength && structuredClone(buffer, { transfer: [buffer] }),
      (buffer) => buffer.resize(10),
    ]) {
      for (const isAtOnce of [true, false]) {
        const buffer = new ArrayBuffer(16 * MiB, { maxByteLength: 16 * MiB });
        const result = call(new Uint8Array(buffer), { onProgress: () => lose(buffer) });
        if (isAtOnce) lose(buffer);
        await expect(result).rejects.toMatchObject({
          code: expect.stringMatching(/^ERR_SHA3_(INPUT_CHANGED|DETACHED)$/),
        });
      }
    }
  });

  test('passes on a failure of onProgress', async () => {
    const onProgress = () => {
      throw new Error('from the callback');
    };
    await expect(call(new Uint8Array(16 * MiB), { onProgress })).rejects.toThrow(
      'from the callback',
    );
  });
});

test('a stalled stream is aborted and closed', async () => {
  const stream = new PassThrough();
  let cancel;
  const cancelled = new Promise((resolve) => (cancel = resolve));
  for (const input of [stream, new ReadableStream({ cancel })]) {
    await expect(
      hashAsync('sha3-256', input, { signal: AbortSignal.timeout(20) }),
    ).rejects.toMatchObject(aborted);
  }
  await cancelled;
  expect(stream.destroyed).toBe(true);
});

test("a stream's failure is the call's", async () => {
  async function* failing() {
    yield long;
    throw new Error('connection lost');
  }
  for (const name of ['sha3-256', 'kt128'])
    await expect(hashAsync(name, failing())).rejects.toThrow('connection lost');
  await expect(hashAsync('sha3-256', Readable.from([1]))).rejects.toThrow(
    'a chunk of the stream must be',
  );
});

test('a stream that fails at once does not become an uncaught exception', async () => {
  const stream = new PassThrough();
  // From a callback, where the error event comes before any promise continues.
  const result = new Promise((resolve) => {
    globalThis.setImmediate(() => {
      resolve(hashAsync('sha3-256', stream));
      stream.destroy(new Error('failed early'));
    });
  });
  await expect(result).rejects.toThrow('failed early');
});

test('bad arguments reject', async () => {
  for (const [input, options, code] of [
    [5, {}, 'ERR_INVALID_ARG_TYPE'],
    [['a'], {}, 'ERR_INVALID_ARG_TYPE'],
    ['', { threads: 0 }, 'ERR_OUT_OF_RANGE'],
    ['', { signal: {} }, 'ERR_INVALID_ARG_TYPE'],
    ['', { onProgress: 1 }, 'ERR_INVALID_ARG_TYPE'],
    ['', { output: noise(32) }, 'ERR_SHA3_UNKNOWN_OPTION'],
  ]) {
    await expect(hashAsync('sha3-256', input, options)).rejects.toMatchObject({ code });
  }
});

test('a worker can be terminated in the middle of its jobs', async () => {
  const script = `const api = require(${JSON.stringify(createRequire(import.meta.url).resolve('sha3-native'))});
    const onProgress = () => require('node:worker_threads').parentPort.postMessage('busy');
    const data = new Uint8Array(new SharedArrayBuffer(32 << 20));
    for (let i = 0; i < 20; i++) {
      api.hashAsync('kt128', data, { onProgress });
      api.hashFile('sha3-256', process.execPath);
      api.hashManyAsync('sha3-256', { data, size: 64 });
    }`;
  for (let delay = 0; delay < 4; delay++) {
    const worker = new Worker(script, { eval: true });
    await once(worker, 'message');
    await setTimeout(delay);
    expect(await worker.terminate()).toBe(1);
  }
  expect(await hashAsync('sha3-256', long, 'hex')).toBe(sha3(long));
});
