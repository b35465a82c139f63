// What reaches the addon's kernels: counted, never timed.
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { Readable } from 'node:stream';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { beforeEach, describe, expect, test } from 'vitest';
import { noise } from '../support/bytes.mjs';

// The library keeps the functions that it finds when it loads, so it is loaded again over spies.
const require = createRequire(import.meta.url);
const { backend } = require('sha3-native');
const calls = [];
const binary = Object.values(require.cache).find(({ id }) =>
  /sha3(\.\w+)?\.node$/.test(id),
)?.exports;
for (const kernels of new Set(binary ? [binary.automatic, ...binary.available] : [])) {
  for (const name of ['absorbMany', 'absorbManyAsync']) {
    const original = kernels[name];
    kernels[name] = (states, inputs) => {
      calls.push({ name, rates: states.map((state) => state[1]) });
      return original(states, inputs);
    };
  }
}
for (const id of Object.keys(require.cache))
  if (/dist[\\/].*\.js$/.test(id)) delete require.cache[id];
const { Digest, hashAsync, hashThrough } = require('sha3-native');

const byNode = (name, data) => createHash(name).update(data).digest();
const times = (count, make) => Promise.all(Array.from({ length: count }, (_, i) => make(i)));
const slices = () => calls.flatMap(({ rates }) => rates).length;
const [short, long] = [noise(20_000), noise(600_000)];

describe.skipIf(backend.name === 'wasm' || backend.lanes < 2)('the lanes', () => {
  beforeEach(() => void (calls.length = 0));

  test.each([
    ['hashAsync on data', (data) => hashAsync('sha3-256', data)],
    ['hashAsync on streams', (data) => hashAsync('sha3-256', Readable.from([data]))],
    ['hashThrough', (data) => hashThrough('sha3-256').end(data).resume().digest()],
    ['updateAsync', async (data) => (await new Digest().updateAsync(data)).digest()],
  ])('are shared by calls of %s', async (_, call) => {
    for (const data of [short, long]) {
      calls.length = 0;
      const digests = await times(24, () => call(data));
      expect(digests).toEqual(Array(24).fill(byNode('sha3-256', data)));
      expect(slices()).toBe(24);
      expect(calls.length).toBeLessThanOrEqual(16);
    }
  });

  test('are shared by the objects of one call', async () => {
    const also = [new Digest('keccak-256'), new Digest('shake256')];
    await hashAsync('sha3-256', short, { also });
    expect(calls).toEqual([{ name: 'absorbMany', rates: [136, 136, 136] }]);
  });

  test('are filled although calls alternate between algorithms', async () => {
    const names = ['sha3-256', 'shake128'];
    await times(32, (i) => hashAsync(names[i % 2], long));
    expect(calls.every(({ rates }) => new Set(rates).size === 1)).toBe(true);
    expect(calls.length).toBeLessThanOrEqual(22);
  });

  test('drop the slices of calls that were aborted', async () => {
    const controller = new AbortController();
    const aborted = times(200, () =>
      hashAsync('sha3-256', long, { signal: controller.signal }).catch(({ code }) => code),
    );
    const last = hashAsync('sha3-256', long);
    while (calls.length === 0) await setImmediate();
    controller.abort();
    const begun = slices();
    expect([await last, (await aborted).at(-1)]).toEqual([byNode('sha3-256', long), 'ABORT_ERR']);
    await setTimeout(20);
    expect(slices()).toBeLessThanOrEqual(begun + 1);
  });

  test('leave out a slice that has lost its memory, and hash its neighbours', async () => {
    const inputs = Array.from({ length: 4 }, () => new Uint8Array(short));
    const streamed = (data) => hashAsync('sha3-256', data).catch(({ code }) => code);
    const outcomes = Promise.all(inputs.map(streamed));
    for (let i = 0; i < 20; i++) await null; // until all wait for the lanes
    structuredClone(inputs[1].buffer, { transfer: [inputs[1].buffer] });
    const right = byNode('sha3-256', short);
    expect([await outcomes, slices()]).toEqual([
      [right, 'ERR_SHA3_INPUT_CHANGED', right, right],
      3,
    ]);
  });
});

test('the pool leaves a thread to node:fs', async () => {
  const { createHook } = require('node:async_hooks');
  const running = new Set();
  let most = 0;
  const init = (id, type) =>
    type === 'sha3-native' && (most = Math.max(most, running.add(id).size));
  const hook = createHook({ init, before: (id) => running.delete(id) }).enable();
  await times(12, () => hashAsync('kt128', long, { threads: 64 }));
  hook.disable();
  const poolSize = Number(process.env.UV_THREADPOOL_SIZE ?? 4);
  expect(most).toBe(backend.name === 'wasm' ? 0 : Math.min(Math.max(poolSize - 1, 1), 12));
});
