// The window through which all data passes into WebAssembly, and the web entry point's own text code.
import { createRequire } from 'node:module';
import fc from 'fast-check';
import * as node from 'sha3-native';
import { expect, test } from 'vitest';
import { hex, noise } from '../support/bytes.mjs';
import { forAll } from '../support/property.mjs';
import { references } from '../support/references.mjs';

let memory;
const { Instance } = WebAssembly;
WebAssembly.Instance = function (module) {
  const instance = new Instance(module);
  ({ memory } = instance.exports);
  return instance;
};
const web = createRequire(import.meta.url)('../../dist/web.js');
WebAssembly.Instance = Instance;

const WINDOW = 2 ** 17;
const long = noise(5 * WINDOW);
const around = (size) => [size - 1, size, size + 1];

test('input and output around the sizes of the window', () => {
  for (const size of [...around(255), ...around(WINDOW), ...around(2 * WINDOW)]) {
    const data = long.subarray(1, 1 + size);
    expect(web.sha3_256(data, 'hex')).toBe(hex(references['sha3-256'](data)));
  }
  for (const length of [...around(WINDOW / 4), 3 * WINDOW])
    expect(hex(web.shake128('a', { length }))).toBe(hex(references.shake128('a', { length })));
  for (const text of ['a'.repeat(255), 'a'.repeat(256), 'aé', 'Ā', '€'.repeat(1024)])
    expect([web.sha3_256(text, 'hex'), web.sha3_256('', 'hex')]).toEqual(
      [text, ''].map((each) => hex(references['sha3-256'](each))),
    );
});

test('batches whose messages, digests or offsets overflow it', () => {
  for (const [size, count, length] of [
    [WINDOW / 2, 5, 32],
    [WINDOW / 2 + 1, 5, 32],
    [WINDOW + 1, 3, 32],
    [1, 2500, 8],
    [9, 3, WINDOW / 4 + 1],
  ]) {
    const data = long.subarray(0, size * count);
    const offsets = Array.from({ length: count + 1 }, (_, i) => i * size);
    const expected = offsets
      .slice(1)
      .map((end) => hex(references.shake128(data.subarray(end - size, end), { length })));
    for (const messages of [
      { data, size },
      { data, offsets },
    ])
      expect(web.hashMany('shake128', messages, { length, encoding: 'hex' })).toEqual(expected);
  }
});

test('its memory does not grow', () => {
  const before = memory.buffer.byteLength;
  web.kt128(new Uint8Array(2 ** 25));
  expect([memory.buffer.byteLength, before <= 2 ** 19]).toEqual([before, true]);
});

test('keyed use leaves no key, message, state or tag in it', async () => {
  const key = noise(33).subarray(1);
  const holds = (bytes) => Buffer.from(memory.buffer).includes(bytes.subarray(0, 8));
  for (const name of ['kmac256', 'hmac-sha3-256']) {
    for (const message of [long.subarray(99, 140), long.subarray(99, 900), long.subarray(99)]) {
      const mac = name === 'kmac256' ? new web.KMAC(name, 32, key) : new web.HMAC(name, key);
      const keyedState = mac.exportState().subarray(-100);
      for (const call of [
        () => web.hash(name, message, { key }),
        () => Buffer.from(web.hash(name, message, { key, encoding: 'hex' })),
        () => web.hashMany(name, [message, message, message], { key }),
        () => web.hashMany(name, [message, message], { key: [key, key] }),
        () => web.hashAsync(name, message, { key }),
        () => mac.update(message).digest(),
      ]) {
        const tag = await call();
        expect([key, message, keyedState, tag].map(holds)).toEqual(Array(4).fill(false));
      }
    }
  }
  // The search can succeed: what is not secret is left where it lies.
  expect(holds(web.sha3_256('a'))).toBe(true);
});

test.each([
  ['sha3-256', (api) => new api.Digest('sha3-256')],
  ['kt128', (api) => new api.KangarooTwelve('kt128', 32)],
  ['parallelhash128', (api) => new api.ParallelHash('parallelhash128', 32)],
  ['cubehash-256', (api) => new api.CubeHash(256)],
])('a saved state of %s moves between WebAssembly and the addon', (name, make) => {
  const data = long.subarray(0, 90_000);
  const first = make(node).update(data.subarray(0, 20_001)).exportState();
  const second = web.importState(first).update(data.subarray(20_001, 70_000)).exportState();
  expect(node.importState(second).update(data.subarray(70_000)).hexdigest()).toBe(
    hex(references[name](data)),
  );
});

test('results are plain Uint8Arrays, and there are no paths', () => {
  for (const result of [
    web.sha3_256(''),
    web.hashMany('sha3-256', ['']),
    new web.Digest().exportState(),
  ])
    expect(Object.getPrototypeOf(result)).toBe(Uint8Array.prototype);
  expect(() => new web.Digest().fileSync('a')).toThrow('Pass a File to hashAsync');
});

test("text is read and written as Node's Buffer does", () =>
  forAll(
    { bytes: fc.uint8Array({ maxLength: 90 }), text: fc.string({ unit: 'binary' }) },
    ({ bytes, text }) => {
      const length = bytes.length;
      for (const encoding of ['hex', 'base64', 'base64url', 'latin1']) {
        expect(web.shake128(bytes, { length, encoding })).toBe(
          Buffer.from(references.shake128(bytes, { length })).toString(encoding),
        );
      }
      const inputs = [
        ...['hex', 'base64', 'base64url'].map((encoding) => [
          Buffer.from(bytes).toString(encoding),
          encoding,
        ]),
        [hex(bytes).toUpperCase(), 'HEX'],
        ...['utf8', 'latin1', 'ascii', 'utf16le', 'ucs-2'].map((encoding) => [text, encoding]),
      ];
      for (const input of inputs)
        expect(new web.Digest().update(...input).hexdigest()).toBe(
          hex(references['sha3-256'](Buffer.from(...input))),
        );
    },
  ));
