// Keeps all the memory that the library allocates, and searches it for what a key leaves behind.
import crypto from 'node:crypto';
import { createRequire } from 'node:module';
import { keccakP } from '@noble/hashes/sha3.js';
import { expect, test, vi } from 'vitest';
import { noise } from '../support/bytes.mjs';

const allocated = new Set();
const recording = (Class, memoryOf) =>
  new Proxy(Class, {
    construct(target, args) {
      const made = new target(...args);
      // A view of memory that exists allocates none.
      if (args[0]?.byteLength === undefined) allocated.add(memoryOf(made));
      return made;
    },
  });

vi.stubGlobal(
  'ArrayBuffer',
  recording(ArrayBuffer, (buffer) => ({ buffer })),
);
for (const Class of [Uint8Array, Int32Array]) {
  vi.stubGlobal(
    Class.name,
    recording(Class, (view) => view),
  );
}
WebAssembly.Instance = recording(WebAssembly.Instance, ({ exports }) => exports.memory);
const { createHmac, hkdf, HMAC, kmacKdf } = createRequire(import.meta.url)('sha3-native');

const RATE = 136;
const mac = (key, data) => crypto.createHmac('sha3-256', key).update(data).digest();

/** A key, its two padded forms, and the states of the sponges that have absorbed those. */
function tracesOf(key) {
  const block = key.length > RATE ? crypto.hash('sha3-256', key, 'buffer') : key;
  const padded = [0x36, 0x5c].map((pad) => Buffer.alloc(RATE, pad).map((x, i) => x ^ block[i]));
  const states = padded.map((bytes) => {
    const state = Buffer.alloc(200);
    state.set(bytes);
    keccakP(new Uint32Array(state.buffer));
    return state;
  });
  return [key, block, ...padded, ...states];
}

/** The indices of the secrets that the library's memory holds. */
function found(secrets) {
  const memories = [...allocated].map(({ buffer }) => Buffer.from(buffer));
  return [...secrets.keys()].filter((i) =>
    memories.some((memory) => memory.includes(secrets[i].subarray(0, 16))),
  );
}

test('the search finds the keyed states of an object that is in use', () => {
  const key = noise(32, 'in use');
  const hmac = new HMAC('sha3-256', key);
  expect(found(tracesOf(key))).toEqual([4, 5]);
  hmac.destroy();
  expect(found(tracesOf(key))).toEqual([]);
});

test.each([32, 100, 300])('a key of %i bytes leaves nothing behind', (size) => {
  const [key, salt] = [noise(size, 'key'), noise(size, 'salt')];
  const uses = [
    () => createHmac('sha3-256', key).update('a').digest('hex'),
    () => createHmac('sha3-256', key).update('a').update('b').digest(),
    () => createHmac('sha3-256', key).end('a').read(),
  ];
  for (const use of uses) {
    use();
    expect(found(tracesOf(key))).toEqual([]);
  }

  const derived = Buffer.from(hkdf('sha3-256', key, { salt, length: 96, encoding: 'hex' }), 'hex');
  const blocks = [0, 32, 64].map((at) => derived.subarray(at));
  expect(found([key, ...tracesOf(salt), ...tracesOf(mac(salt, key)), ...blocks])).toEqual([]);

  expect(found([key, kmacKdf('kmac256', key, { label: 'a', context: 'b' })])).toEqual([]);
});
