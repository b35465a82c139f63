// The raw addon, which the library never misuses but any code in the process can reach.
import { createHook } from 'node:async_hooks';
import { createRequire } from 'node:module';
import fc from 'fast-check';
import { backend } from 'sha3-native';
import { expect, test } from 'vitest';
import { hex, noise, thrownBy } from '../support/bytes.mjs';
import { forAll } from '../support/property.mjs';
import { references } from '../support/references.mjs';
import { outcomesWhileScribbled, sharedCopy } from '../support/scribble.mjs';

const { cache } = createRequire(import.meta.url);
const addon = cache[Object.keys(cache).find((path) => /sha3(\.\w+)?\.node$/.test(path))].exports;
const native = addon.available.find(({ name }) => name === backend.name);

const stateWith = (header) => Uint8Array.from({ length: 224 }, (_, i) => header[i] ?? 0);
const SPONGE = [1, 136, 0, 0, 0, 24, 6];
const CUBEHASH = [2, 32, 0, 0, 0, 32, 16, 0, 16, 0, 16, 0];

function hashToHex(state, ending) {
  const output = new Uint8Array(32);
  native.hash(state, ending, output);
  return hex(output);
}

const state = fc
  .tuple(
    fc.constantFrom(SPONGE, SPONGE, CUBEHASH),
    fc.array(
      fc.tuple(fc.nat(12), fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 8, 135, 136, 199, 200))),
      { maxLength: 2 },
    ),
  )
  .map(([header, edits]) => stateWith(Object.assign([...header], Object.fromEntries(edits))));
const size = fc.constantFrom(0, 1, 32, 64, 65, 200, 224, 320, 3200);
const bytes = size.map((length) => new Uint8Array(length));
const offsets = fc
  .array(fc.oneof(fc.nat(330), fc.double()), { minLength: 11, maxLength: 11 })
  .map((list) => Float64Array.from(list).sort());
const frame = fc
  .tuple(state, fc.uint8Array({ minLength: 4, maxLength: 4 }))
  .map(([fields, lengths]) => {
    const memory = new Uint8Array(616);
    memory.set(lengths, 128);
    memory.set(fields, 136);
    return memory.buffer;
  });

function detached(view) {
  structuredClone(view.buffer, { transfer: [view.buffer] });
  return view;
}

const anything = fc.oneof(
  fc.anything({
    withTypedArray: true,
    withBigInt: true,
    withBoxedValues: true,
    withSparseArray: true,
    maxDepth: 1,
  }),
  bytes,
  offsets,
  size.map((length) => detached(new Uint8Array(length))),
  size.map((length) => detached(new Uint8Array(616 + length)).buffer),
  fc.constantFrom(
    Symbol(),
    'x'.repeat(4000),
    2 ** 53,
    new SharedArrayBuffer(616),
    new DataView(new ArrayBuffer(224)),
  ),
);

const list = (item) => fc.array(item, { minLength: 3, maxLength: 3 });
const hashMany = [state, bytes, fc.oneof(size, offsets), bytes, size, fc.boolean()];
const SIGNATURES = {
  absorb: [state, bytes],
  absorbMany: [list(state), list(bytes), fc.nat(3)],
  absorbManyAsync: [list(state), list(bytes)],
  equal: [bytes, bytes],
  hash: [state, bytes, bytes],
  hashMany: [...hashMany, fc.nat(3)],
  hashManyAsync: hashMany,
  hashFrame: [frame, bytes],
  permute: [bytes, fc.nat(30)],
  squeeze: [state, bytes],
  squeezeAsync: [state, bytes],
  startCubeHash: [state],
  readFilesAsync: [
    fc.constantFrom(
      ...[`${import.meta.filename}\0\0.\0`, 'no end', ''].map((text) => Buffer.from(text)),
    ),
    fc.constantFrom(0, 9, 99_999).map((length) => new Uint8Array(length)),
    ...Array(2).fill(fc.constantFrom(3, 3, 0).map((length) => new Float64Array(length))),
    fc.nat(99_999),
  ],
  hashTreesAsync: [
    fc.constantFrom(0, 999, 999).map((length) => new Uint8Array(length)),
    fc.oneof({ weight: 4, arbitrary: fc.constant(Float64Array.of(0, 9, 999)) }, offsets),
    fc.constant(64).map((length) => new Uint8Array(length)),
    fc.constant(32),
    ...[state, state, state, size, size, fc.nat(65), bytes, bytes, bytes],
  ],
  writerHasCome: [fc.nat(2)],
};

test('every function is covered below', () => {
  expect(Object.keys(native).sort()).toEqual([...Object.keys(SIGNATURES), 'lanes', 'name'].sort());
});

test.each(Object.entries(SIGNATURES))(
  '%s works or throws, whatever it is given',
  async (name, signature) => {
    const outcomes = new Set();
    const args = fc.tuple(
      ...signature.map((plausible) => fc.oneof({ weight: 9, arbitrary: plausible }, anything)),
    );
    await forAll(
      { args },
      async ({ args }) => {
        try {
          await native[name](...args);
          outcomes.add('worked');
        } catch (error) {
          outcomes.add(error.code.replace(/_(ARGUMENT|JOB)$/, ''));
        }
      },
      1000,
    );
    expect([...outcomes].sort()).toEqual(['ERR_SHA3_NATIVE', 'worked']);
  },
);

test.each([
  ['kind', 0, 3],
  ['rate', 1, 0],
  ['rate', 1, 200],
  ['position', 2, 136],
  ['count of last bits', 3, 8],
  ['round count', 5, 25],
  ['suffix', 6, 0],
  ['phase', 7, 2],
  ['trailer length', 8, 16],
])('a state with a bad %s is refused', (_, at, value) => {
  expect(() => native.absorb(stateWith(Object.assign([...SPONGE], { [at]: value })), 'a')).toThrow(
    'a state is corrupt',
  );
});

test('offsets out of bounds are refused', () => {
  for (const bounds of [
    [0, 5, 11],
    [0, 6, 5],
    [-1, 0, 1],
    [-0.5, 0, 1],
    [0, NaN, 1],
  ]) {
    expect(() =>
      native.hashMany(
        stateWith(SPONGE),
        noise(10),
        Float64Array.from(bounds),
        new Uint8Array(64),
        32,
        false,
      ),
    ).toThrow('out of bounds');
  }
});

test('states of different shapes can be advanced in one call', () => {
  const shapes = [
    ['sha3-256', 136, 24, 6],
    ['sha3-512', 72, 24, 6],
    ['turboshake256', 136, 12, 0x1f],
    ['sha3-256', 136, 24, 6],
  ];
  const states = shapes.map(([, rate, rounds, suffix]) =>
    stateWith([1, rate, 0, 0, 0, rounds, suffix]),
  );
  const message = noise(1000);
  native.absorbMany(
    states,
    states.map(() => message),
  );
  expect(states.map((each) => hashToHex(each, ''))).toEqual(
    shapes.map(([name]) => hex(references[name](message).subarray(0, 32))),
  );
});

test('a getter cannot pull memory from under a call', () => {
  const first = stateWith(SPONGE);
  const states = Object.defineProperty([first, null], 1, {
    get: () => detached(first) && stateWith(SPONGE),
  });
  expect(thrownBy(() => native.absorbMany(states, [noise(500), noise(500)])).code).toBe(
    'ERR_SHA3_NATIVE_ARGUMENT',
  );
});

test('another thread cannot change a state after its check', async () => {
  const view = sharedCopy(stateWith(SPONGE));
  const message = noise(300);
  const outcomes = await outcomesWhileScribbled({ view, at: 1, wrong: 255 }, () =>
    hashToHex(view, message),
  );
  expect([hex(references['sha3-256'](message)), 'ERR_SHA3_NATIVE_ARGUMENT']).toEqual(
    expect.arrayContaining(outcomes),
  );
});

test('a job has its own copy of its input, and notices a lost output', async () => {
  // Long enough that the job cannot have read its end before that is overwritten.
  const message = noise(2 ** 24);
  const expected = hex(references['sha3-256'](message));
  const [input, output] = [new Uint8Array(message), new Uint8Array(32)];
  const job = native.hashManyAsync(stateWith(SPONGE), input, input.length, output, 32, false);
  detached(input.fill(0, -8));
  await job;
  expect(hex(output)).toBe(expected);
  const squeezing = native.squeezeAsync(stateWith(SPONGE), output);
  detached(output);
  await expect(squeezing).rejects.toThrow('transferred or resized');
});

test('an async hook cannot pull memory from under the threads of a blocking call', () => {
  const data = new Uint8Array(2 ** 26);
  const hook = createHook({ init: () => data.length > 0 && detached(data) }).enable();
  const error = thrownBy(() =>
    native.hashMany(stateWith(SPONGE), data, 2 ** 20, new Uint8Array(64 * 32), 32, false, 2),
  );
  hook.disable();
  expect(error.message).toBe('wrong number of messages');
});

test('blocking calls that never let the loop turn do not each leave a job behind', () => {
  const message = noise(2 ** 16);
  const data = Buffer.concat([message, message]);
  const expected = Buffer.concat(
    Array(2).fill(references['turboshake128'](message, { length: 32 })),
  );
  const [start, output] = [stateWith([1, 168, 0, 0, 0, 12, 0x1f]), Buffer.alloc(64)];
  let [jobs, right] = [0, 0];
  const hook = createHook({ init: (_, type) => (jobs += type === 'sha3-native') }).enable();
  for (let i = 0; i < 5000; i++) {
    native.hashMany(start, data, message.length, output.fill(0), 32, false, 2);
    right += output.equals(expected);
  }
  hook.disable();
  expect(right).toBe(5000);
  expect(jobs).toBeGreaterThan(0);
  expect(jobs).toBeLessThan(1500);
});

test.runIf('Float16Array' in globalThis)(
  'an array that Node-API has no name for is refused',
  () => {
    const half = new globalThis.Float16Array(224);
    for (let i = 0; i < 100; i++)
      expect(thrownBy(() => native.equal(noise(224), half)).code).toBe('ERR_SHA3_NATIVE_ARGUMENT');
  },
);
