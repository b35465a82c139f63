import fc from 'fast-check';
import { hashMany, hashManyAsync } from 'sha3-native';
import { describe, expect, test } from 'vitest';
import { hex, noise } from '../support/bytes.mjs';
import { bytesOfLength, bytesUpTo, forAll } from '../support/property.mjs';
import { references } from '../support/references.mjs';

const each = (name, messages, options) =>
  messages.map((message) => hex(references[name](Buffer.from(message), options)));
const offsetsOf = (messages, start = 0) => [
  start,
  ...messages.map(({ length }) => (start += length)),
];
const mixedLengths = fc.array(
  bytesOfLength(
    fc.oneof(
      { weight: 6, arbitrary: fc.nat(400) },
      { weight: 3, arbitrary: fc.integer({ min: 130, max: 170 }) },
      fc.integer({ min: 32_000, max: 34_000 }),
    ),
  ),
  { maxLength: 40, size: 'max' },
);

describe.each([
  ['hashMany', async (...args) => hashMany(...args)],
  ['hashManyAsync', hashManyAsync],
])('%s', (_, many) => {
  test('refills lanes, whatever the lengths of messages and output', () =>
    forAll(
      {
        name: fc.constantFrom('shake128', 'shake256', 'turboshake256', 'kmac256'),
        messages: mixedLengths,
        length: fc.integer({ min: 4, max: 400 }),
      },
      async ({ name, messages, length }) => {
        const options = name === 'kmac256' ? { length, key: 'key' } : { length };
        const expected = each(name, messages, options);
        expect(await many(name, messages, { ...options, encoding: 'hex' })).toEqual(expected);
        const packed = {
          data: Buffer.concat([noise(3), ...messages, noise(2)]),
          offsets: offsetsOf(messages, 3),
        };
        expect(hex(await many(name, packed, options))).toBe(expected.join(''));
      },
      50,
    ));

  test.each([
    ['sha3-224', {}],
    ['keccak-256', {}],
    ['sha3-512', {}],
    ['shake128', { length: 63 }],
    ['shake128', { length: 65 }],
    ['turboshake256', { length: 41, domain: 0x7f }],
    ['kmac256', { key: 'key', length: 32 }],
    ['kt128', { length: 32, customization: 'seven b' }],
  ])('%s with %j takes messages of one length, and then of another', async (name, options) => {
    for (let size = 0; size <= 176; size += 8) {
      const alike = Array.from({ length: 19 }, (_, i) => noise(size, i));
      const messages = [...alike, noise(size + 8), ...alike.slice(10)];
      const expected = each(name, messages, options);
      expect(await many(name, messages, { ...options, encoding: 'hex' })).toEqual(expected);
      if (size === 0) continue;
      const packed = { data: Buffer.concat(alike), size };
      expect(hex(await many(name, packed, options))).toBe(expected.slice(0, 19).join(''));
    }
  });

  test('takes a key or customization for each message', () => {
    const rows = fc.array(
      fc.record({
        message: bytesOfLength(fc.constantFrom(0, 64, 133, 40_000)),
        key: bytesUpTo(300),
        customization: bytesOfLength(fc.constantFrom(0, 5, 200, 33_000)),
      }),
      { minLength: 1, maxLength: 14 },
    );
    const cases = [
      ['kmac128', ['key']],
      ['kmac256', ['key', 'customization']],
      ['kmacxof256', ['customization']],
      ['cshake128', ['customization']],
      ['hmac-sha3-256', ['key']],
      ['kt128', ['customization']],
      ['tuplehash128', ['customization']],
    ];
    return forAll(
      { rows, which: fc.constantFrom(...cases), isPacked: fc.boolean() },
      async ({ rows, which: [name, own], isPacked }) => {
        const common = name.startsWith('kmac')
          ? { key: 'common key', customization: 'common' }
          : {};
        const options = (get) => ({
          ...common,
          ...Object.fromEntries(own.map((option) => [option, get(option)])),
        });
        const messages = rows.map(({ message }) => message);
        const input = isPacked
          ? { data: Buffer.concat(messages), offsets: offsetsOf(messages) }
          : messages;
        const digests = await many(name, input, {
          ...options((option) => rows.map((row) => row[option])),
          encoding: 'hex',
        });
        expect(digests).toEqual(
          rows.map((row) =>
            hex(
              references[name](
                row.message,
                options((option) => row[option]),
              ),
            ),
          ),
        );
      },
      40,
    );
  });

  test('hashes more than one run holds', async () => {
    for (const [count, size] of [
      [9001, 5],
      [70, 30_000],
      [19, 2 ** 17],
      [3, 1_200_000],
    ]) {
      const data = noise(count * size);
      const rows = Array.from({ length: count }, (_, i) => data.subarray(i * size, (i + 1) * size));
      const expected = each('sha3-224', rows).join('');
      for (const input of [
        rows,
        { data, size },
        { data, offsets: Uint32Array.from(offsetsOf(rows)) },
      ]) {
        expect((await many('sha3-224', input, 'hex')).join('') === expected).toBe(true);
      }
    }
    const rows = Array.from({ length: 5000 }, (_, i) => String(i));
    expect(await many('hmac-sha3-512', rows, { key: 'k', encoding: 'hex' })).toEqual(
      each('hmac-sha3-512', rows, { key: 'k' }),
    );
  });

  test('takes every kind of data, and gives every encoding', async () => {
    const texts = [
      '',
      'é😀',
      '\ud800',
      '€'.repeat(10_922),
      '€'.repeat(10_923),
      'a'.repeat(32_768),
      'a'.repeat(32_769),
    ];
    const bytes = Uint8Array.of(1, 2, 3, 4);
    const expected = each('sha3-256', [...texts, bytes, bytes, bytes]);
    for (const encoding of ['hex', 'base64', 'base64url', 'latin1']) {
      expect(
        await many(
          'sha3-256',
          [...texts, bytes.buffer, new DataView(bytes.buffer), new Uint16Array(bytes.buffer)],
          encoding,
        ),
      ).toEqual(expected.map((digest) => Buffer.from(digest, 'hex').toString(encoding)));
    }
    expect(
      await many('sha3-256', { data: bytes, offsets: BigInt64Array.of(0n, 4n) }, 'hex'),
    ).toEqual(expected.slice(-1));
    expect((await many('sha3-256', ['a'])).buffer.byteLength).toBe(32);
    expect(await many('shake128', ['a', 'b'], { length: 0, encoding: 'hex' })).toEqual(['', '']);
  });

  test('gives long outputs', async () => {
    const options = { length: 1_100_000 };
    expect(
      hex(await many('shake128', ['a', 'b'], options)) ===
        each('shake128', ['a', 'b'], options).join(''),
    ).toBe(true);
  });

  test('takes tuples', async () => {
    const tuples = [[], [noise(0)], [noise(1), noise(2)], [noise(40_000), noise(3)]];
    expect(await many('tuplehash256', tuples, 'hex')).toEqual(
      tuples.map((tuple) => hex(references.tuplehash256(tuple))),
    );
  });

  test('is not disturbed by a getter that starts another batch', async () => {
    const messages = ['first', 'second', 'third'];
    const expected = each('sha3-256', messages);
    Object.defineProperty(messages, 1, {
      get: () => hashMany('sha3-256', ['something else']) && 'second',
    });
    expect(await many('sha3-256', messages, 'hex')).toEqual(expected);
  });

  const data = noise(10);
  test.each([
    ['text', 'messages must be an array'],
    [data, 'messages must be an array'],
    [['a', 5], 'messages[1] must be a string'],
    [new Array(2), 'messages[0] must be a string'],
    [{ data }, 'either size or offsets'],
    [{ data, size: 5, offsets: [0] }, 'either size or offsets'],
    [{ data, size: 5, stride: 2 }, '"stride"'],
    [{ data, size: 0 }, 'size must be an integer from 1'],
    [{ data, size: 3 }, 'not a whole number of 3-byte messages'],
    [{ data, offsets: [] }, 'cannot be empty'],
    [{ data, offsets: 'abc' }, 'offsets must be an array'],
    [{ data, offsets: [-1, 2] }, 'offsets[0] must be an integer from 0 to 10'],
    [{ data, offsets: [0, 5, 4] }, 'offsets[2] must be an integer from 5 to 10'],
    [{ data, offsets: [0, 11] }, 'offsets[1] must be an integer from 0 to 10'],
    [{ data, offsets: [0, 1.5] }, 'offsets[1] must be an integer'],
    [{ data, offsets: [0, '1'] }, 'offsets[1] must be a number'],
  ])('refuses bad messages, case %#', async (messages, text) => {
    await expect(many('sha3-256', messages)).rejects.toMatchObject({
      code: expect.stringMatching(/^ERR_/),
      message: expect.stringContaining(text),
    });
  });

  test('refuses bad options', async () => {
    await expect(many('kmac128', ['a', 'b'], { key: ['one'] })).rejects.toThrow(
      'key has 1 entries for 2 messages',
    );
    await expect(many('kmac128', ['a', 'b'], { key: ['one', 2] })).rejects.toThrow(
      'key[1] must be',
    );
    await expect(many('kmac128', ['a'])).rejects.toThrow('needs a key');
    await expect(many('shake128', new Array(2 ** 23), { length: 2 ** 31 })).rejects.toMatchObject({
      code: 'ERR_OUT_OF_RANGE',
    });
  });
});
