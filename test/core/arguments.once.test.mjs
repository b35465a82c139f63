import { constants } from 'node:buffer';
import { runInNewContext } from 'node:vm';
import * as api from 'sha3-native';
import { describe, expect, test } from 'vitest';
import { hex, noise, thrownBy } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

const { CSHAKE, CubeHash, Digest, hash, hashMany, HMAC, KMAC, sha3_256, Sponge } = api;
const expected = (message) => hex(references['sha3-256'](message));

describe('data', () => {
  const whole = new Uint8Array(noise(48));
  const bytes = whole.slice(8, 40);
  const shared = new Uint8Array(new SharedArrayBuffer(32));
  shared.set(bytes);
  const resizable = new Uint8Array(new ArrayBuffer(32, { maxByteLength: 64 }));
  resizable.set(bytes);
  const foreign = runInNewContext('Uint8Array.from(bytes)', { bytes });
  const typedArrays = [
    Int8Array,
    Uint8ClampedArray,
    Int16Array,
    Uint32Array,
    Float32Array,
    Float64Array,
    BigInt64Array,
  ];

  test.each([
    ...typedArrays.map((Type) => [
      Type.name,
      new Type(whole.buffer, 8, 32 / Type.BYTES_PER_ELEMENT),
    ]),
    ['a DataView', new DataView(whole.buffer, 8, 32)],
    ['an ArrayBuffer', bytes.buffer],
    ['a SharedArrayBuffer', shared.buffer],
    ['a view of shared memory', shared],
    ['a resizable buffer', resizable.buffer],
    ['an array of another realm', foreign],
    ['a buffer of another realm', foreign.buffer],
    [
      'a DataView of another realm',
      runInNewContext('new DataView(buffer)', { buffer: foreign.buffer }),
    ],
    [
      'an array that misstates its length',
      Object.defineProperty(bytes.slice(), 'length', { value: 1e9 }),
    ],
    [
      'an array that misstates its byteLength',
      Object.defineProperty(bytes.slice(), 'byteLength', { value: 1 }),
    ],
  ])('%s is the bytes that it views', async (_, data) => {
    const results = [
      sha3_256(data, 'hex'),
      new Digest().update(data).hexdigest(),
      hashMany('sha3-256', [data], 'hex')[0],
      await api.hashAsync('sha3-256', data, 'hex'),
    ];
    expect(results).toEqual(Array(4).fill(expected(bytes)));
    expect(KMAC.hexdigest('kmac128', '', 32, data, data)).toBe(
      hex(references.kmac128(Buffer.of(), { key: bytes, customization: bytes })),
    );
  });

  test('a string is UTF-8 text', () => {
    expect(sha3_256('0x80', 'hex')).toBe(expected(Buffer.of(0x30, 0x78, 0x38, 0x30)));
    for (const count of [1, 1024, 1025]) {
      expect(sha3_256('\udc00'.repeat(count), 'hex')).toBe(
        expected(Buffer.from('efbfbd'.repeat(count), 'hex')),
      );
    }
  });

  test('memory that is gone is an error, not an empty message', () => {
    const buffer = new ArrayBuffer(128);
    const gone = [
      buffer,
      new Uint8Array(buffer),
      Buffer.from(buffer),
      new Float64Array(buffer),
      new DataView(buffer),
    ];
    structuredClone(buffer, { transfer: [buffer] });
    const shrunk = new ArrayBuffer(16, { maxByteLength: 16 });
    gone.push(new Uint8Array(shrunk, 8, 8), new DataView(shrunk, 8, 8));
    shrunk.resize(4);
    for (const data of gone) {
      for (const call of [
        () => sha3_256(data),
        () => new Digest().update(data),
        () => hashMany('sha3-256', [data]),
        () => new HMAC('sha3-256', data),
      ]) {
        expect(thrownBy(call)).toMatchObject({ name: 'TypeError', code: 'ERR_SHA3_DETACHED' });
      }
    }
    for (const empty of [new ArrayBuffer(0), new Uint8Array(0), new DataView(new ArrayBuffer(0))])
      expect(sha3_256(empty, 'hex')).toBe(expected(''));
  });

  test('what only looks like bytes is refused', () => {
    for (const fake of [
      Object.create(Uint8Array.prototype),
      Object.create(ArrayBuffer.prototype),
      new Proxy(bytes, {}),
      { ...bytes, length: 32 },
    ]) {
      expect(thrownBy(() => sha3_256(fake)).code).toBe('ERR_INVALID_ARG_TYPE');
    }
  });

  test('input encodings decode, or refuse what is malformed', () => {
    const data = Buffer.from('fbff00c3a97e4142', 'hex');
    for (const encoding of ['hex', 'HEX', 'base64', 'base64url', 'latin1', 'binary', 'utf16le']) {
      expect(new Digest().update(data.toString(encoding), encoding).hexdigest()).toBe(
        expected(data),
      );
    }
    for (const none of ['buffer', null])
      expect(new Digest().update(data, none).hexdigest()).toBe(expected(data));
    const malformed = {
      hex: ['a', '0x00', 'zz', 'ab cd ', 'ｆｆ'],
      base64: ['A', 'AA=', 'A===', '=', 'AA==AA==', 'AA AA', '@@@@'],
      base64url: ['A', '!!'],
    };
    for (const [encoding, texts] of Object.entries(malformed)) {
      for (const text of texts)
        expect(thrownBy(() => new Digest().update(text, encoding)).code, text).toBe(
          'ERR_SHA3_MALFORMED_INPUT',
        );
    }
  });
});

test('output receives the result, even over the input', () => {
  const data = noise(32);
  const wanted = expected(data);
  const words = new Uint32Array(8);
  expect(sha3_256(data, { output: words })).toBe(words);
  expect([hex(words.buffer), hex(sha3_256(data, { output: data }))]).toEqual([wanted, wanted]);
});

test('results do not share memory with one another', () => {
  const [first, second] = [sha3_256('a'), sha3_256('b')];
  expect([hex(first), hex(second), first.buffer.byteLength]).toEqual([
    expected('a'),
    expected('b'),
    32,
  ]);
  expect(api.shake128('', { length: 100 }).buffer.byteLength).toBe(100);
});

test('names', () => {
  for (const name of ['sha3_256', 'SHA3-256', 'Sha3256'])
    expect(hash(name, '', 'hex')).toBe(expected(''));
  expect(hash('K12', 'a', 'hex')).toBe(hex(references.kt128(Buffer.from('a'))));
  expect(api.getHashes().toSorted()).toEqual(Object.keys(references).toSorted());
  for (const name of [
    'CSHAKE',
    'CubeHash',
    'Digest',
    'HMAC',
    'KangarooTwelve',
    'KMAC',
    'ParallelHash',
    'Sha3Error',
    'Sponge',
    'TupleHash',
    'TurboSHAKE',
  ])
    expect(api[name].name).toBe(name);
  expect(api.createHash('sha3-256').constructor.name).toBe('Hash');
});

test('a subclass of Digest keeps its class in clone and file', async () => {
  class Mine extends Digest.SHA3_384 {}
  for (const object of [
    new Mine().clone(),
    Mine.fileSync(import.meta.filename),
    await Mine.file(new URL(import.meta.url)),
  ])
    expect(object).toBeInstanceOf(Mine);
});

test("a clone has its subclass's properties", () => {
  class Tagged extends Digest {
    tag = 'mine';
  }
  expect(new Tagged().clone().tag).toBe('mine');
});

test('XOFs that differ only late in their output are not equal', () => {
  const weak = (at) =>
    new Sponge({ rate: 199, suffix: 1, rounds: 1 }).update(Buffer.alloc(151).fill(1, at, at + 1));
  expect(Array.from({ length: 150 }, (_, at) => weak(at).equals(weak(150)))).not.toContain(true);
});

class WithGetter {
  get length() {
    return 5;
  }
}

test.each([
  [() => hash('cshake128', '', 'hex', { name: 'N' }), 'ERR_SHA3_TOO_MANY_ARGUMENTS', 'encoding'],
  [() => api.shake128('', 'hex', { length: 64 }), 'ERR_SHA3_TOO_MANY_ARGUMENTS', 'encoding'],
  [() => hashMany('shake128', [], 'hex', {}), 'ERR_SHA3_TOO_MANY_ARGUMENTS', 'encoding'],
  [() => new Digest().fileSync('a', 5), 'ERR_SHA3_TOO_MANY_ARGUMENTS', 'fileSync(path)'],
  [() => new CSHAKE('cshake128', 8, new ArrayBuffer(4)), 'ERR_INVALID_ARG_TYPE', 'options must be'],
  [() => sha3_256('', new WithGetter()), 'ERR_SHA3_UNKNOWN_OPTION', '"length"'],
  [() => hash('keccak-265', ''), 'ERR_SHA3_UNKNOWN_ALGORITHM', 'keccak-256'],
  [() => hash('__proto__', ''), 'ERR_SHA3_UNKNOWN_ALGORITHM', 'getHashes()'],
  [() => hash(undefined, ''), 'ERR_INVALID_ARG_TYPE', 'algorithm must be'],
  [() => new Digest('kmac128'), 'ERR_SHA3_UNKNOWN_ALGORITHM', 'use the class KMAC'],
  [() => sha3_256('', 'utf8'), 'ERR_UNKNOWN_ENCODING', '"utf8"'],
  [() => sha3_256('', 'constructor'), 'ERR_UNKNOWN_ENCODING', 'hex'],
  [() => sha3_256('', null), 'ERR_INVALID_ARG_TYPE', 'options must be'],
  [() => api.shake128('', 32), 'ERR_INVALID_ARG_TYPE', 'options must be'],
  [() => hash('kmac128', '', noise(4)), 'ERR_INVALID_ARG_TYPE', 'options must be'],
  [() => sha3_256('', { length: 32 }), 'ERR_SHA3_UNKNOWN_OPTION', '"length"'],
  [() => sha3_256('', { key: 'k' }), 'ERR_SHA3_UNKNOWN_OPTION', '"key"'],
  [() => sha3_256('', { threads: 0 }), 'ERR_OUT_OF_RANGE', 'threads'],
  [() => sha3_256('', { signal: 1 }), 'ERR_SHA3_UNKNOWN_OPTION', '"signal"'],
  [
    () => hash('sha3-288', ''),
    'ERR_SHA3_UNKNOWN_ALGORITHM',
    'new Sponge({ rate: 128, suffix: 6 })',
  ],
  [() => api.kmac256('', {}), 'ERR_MISSING_ARGS', 'needs a key'],
  [() => sha3_256('', { output: noise(31) }), 'ERR_OUT_OF_RANGE', 'needs 32'],
  [() => sha3_256('', { output: 'text' }), 'ERR_INVALID_ARG_TYPE', 'output must be'],
  [() => sha3_256('', { output: noise(32), encoding: 'hex' }), 'ERR_INVALID_ARG_VALUE', 'not both'],
  [() => hash('kmac128', ''), 'ERR_MISSING_ARGS', 'needs a key'],
  [() => hash('hmac-sha3-256', '', 'hex'), 'ERR_MISSING_ARGS', 'needs a key'],
  [() => hash('kmac128', '', { key: 'k', length: 0 }), 'ERR_OUT_OF_RANGE', 'at least 4'],
  [() => hash('tuplehash128', 'a'), 'ERR_INVALID_ARG_TYPE', 'an array of elements'],
  [() => hash('tuplehash128', ['a', 1]), 'ERR_INVALID_ARG_TYPE', 'data[1]'],
  [() => hash('shake128', '', { length: '4' }), 'ERR_INVALID_ARG_TYPE', 'length must be a number'],
  [() => hash('shake128', '', { length: NaN }), 'ERR_OUT_OF_RANGE', 'length must be an integer'],
  [() => hash('shake128', '', { length: constants.MAX_LENGTH + 1 }), 'ERR_OUT_OF_RANGE', 'length'],
  [
    () => hash('shake128', '', { length: constants.MAX_STRING_LENGTH, encoding: 'hex' }),
    'ERR_OUT_OF_RANGE',
    'too many for a hex string',
  ],
  [
    () => new Digest.SHAKE_128().hexSqueeze(2 ** 30),
    'ERR_OUT_OF_RANGE',
    'too many for a hex string',
  ],
  [() => hash('turboshake128', '', { domain: 0 }), 'ERR_OUT_OF_RANGE', 'from 1 to 127'],
  [() => hash('turboshake128', '', { domain: 0x80 }), 'ERR_OUT_OF_RANGE', 'from 1 to 127'],
  [() => hash('parallelhash128', '', { blockSize: 0 }), 'ERR_OUT_OF_RANGE', 'blockSize'],
  [() => new CSHAKE('cshake128', 8, { length: 9 }), 'ERR_SHA3_UNKNOWN_OPTION', '"length"'],
  [() => new CubeHash(260), 'ERR_OUT_OF_RANGE', 'multiple of 8'],
  [() => new CubeHash(256, { rounds: 1025 }), 'ERR_OUT_OF_RANGE', 'from 1 to 1024'],
  [() => new CubeHash(256, { finalRounds: 2 ** 32 }), 'ERR_OUT_OF_RANGE', 'from 1 to 10240'],
  [() => new CubeHash(256, { blockSize: 129 }), 'ERR_OUT_OF_RANGE', 'from 1 to 128'],
  [() => new Sponge({ rate: 136 }), 'ERR_MISSING_ARGS', 'a rate and a suffix'],
  [() => new Sponge({ rate: 200, suffix: 1 }), 'ERR_OUT_OF_RANGE', 'from 1 to 199'],
  [() => api.keccakP1600(noise(199)), 'ERR_OUT_OF_RANGE', '200 bytes'],
  [() => api.keccakP1600(noise(200), 25), 'ERR_OUT_OF_RANGE', 'from 1 to 24'],
  [() => new Digest().verify(5), 'ERR_INVALID_ARG_TYPE', 'expected must be'],
  [() => new Digest().fileSync(0), 'ERR_INVALID_ARG_TYPE', 'path must be'],
])('%s is refused', (call, code, text) => {
  expect(thrownBy(call)).toMatchObject({
    name: code === 'ERR_OUT_OF_RANGE' ? 'RangeError' : 'TypeError',
    code,
    message: expect.stringContaining(text),
  });
});
