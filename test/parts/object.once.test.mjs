import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { hash, hashAsync, hashThrough, HashTransformStream } from 'sha3-native';
import { Part } from 'sha3-native/parts';
import * as web from 'sha3-native/web';
import { describe, expect, test } from 'vitest';
import { collect, hex, noise, temporaryDirectory, thrownBy } from '../support/bytes.mjs';
import { forAll } from '../support/property.mjs';
import { references } from '../support/references.mjs';
import { LEAF } from './format.mjs';
import { inChunks, partsOf, reload } from './support.mjs';

const message = noise(600_000);
const digest = hex(references.kt128(message));
const CUT = 10_001;
const [start, rest] = [message.subarray(0, CUT), message.subarray(CUT)];
const second = () => new Part('kt128', { offset: CUT });
const digestWith = (part) => Part.join([part, new Part('kt128').update(start)]).digest('hex');
const discard = () => new Writable({ write: (_, __, done) => done() });

describe('takes input', () => {
  const path = join(temporaryDirectory(), 'message');

  test.each(
    Object.entries({
      'as text': (part) => part.update(rest.toString('base64'), 'base64'),
      'through forEach': (part) =>
        [rest.subarray(0, 9), rest.subarray(9)].forEach(part.update, part),
      'from a Blob': (part) => part.updateAsync(new Blob([rest])),
      'from a range of a file': (part) => {
        writeFileSync(path, message);
        return part.file(path, { start: CUT });
      },
      'through hashThrough': (part) =>
        pipeline(inChunks(rest, 70_000), hashThrough(part), discard()),
      'through HashTransformStream': (part) =>
        collect(new Blob([rest]).stream().pipeThrough(new HashTransformStream(part))),
      'as also': (part) => hashAsync('sha3-256', rest, { also: [part] }),
      "from the web entry point's calls": (part) => web.hashAsync('kt128', rest, { also: [part] }),
    }),
  )('%s', async (_, give) => {
    const part = second();
    await give(part);
    expect([part.offset, part.size, digestWith(part)]).toEqual([CUT, rest.length, digest]);
  });

  test('and passes it on to others', async () => {
    const md5 = createHash('md5');
    await second().updateAsync(rest, { also: [md5] });
    expect(md5.digest('hex')).toBe(createHash('md5').update(rest).digest('hex'));
  });

  test('a byte at a time', () => {
    const bytes = noise(2 * LEAF + 100);
    const [head, part] = partsOf('kt128', {}, bytes.subarray(0, 3), [3]);
    for (const byte of bytes.subarray(3)) part.update(Uint8Array.of(byte));
    expect(Part.join([head, part]).digest('hex')).toBe(hex(references.kt128(bytes)));
  });
});

describe('while it reads', () => {
  async function* breaking() {
    yield* inChunks(rest.subarray(0, 400_000), 200_000);
    throw new Error('The connection broke');
  }

  test('it refuses other calls, and a failure leaves it as it was', async () => {
    const part = second().update(rest.subarray(0, 50_000));
    const reading = part.updateAsync(breaking());
    for (const call of [() => part.update('a'), () => part.exportState(), () => Part.join([part])])
      expect(thrownBy(call).code).toBe('ERR_SHA3_BUSY');
    await expect(reading).rejects.toThrow('The connection broke');
    expect(part.size).toBe(50_000);
    expect(digestWith(await part.updateAsync(rest.subarray(50_000)))).toBe(digest);
  });

  test('a tap that fails leaves it with the bytes that were hashed', async () => {
    const part = second();
    const tap = hashThrough(part);
    await expect(pipeline(Readable.from(breaking()), tap, discard())).rejects.toThrow('broke');
    await tap.released;
    expect(part.size).toBe(tap.bytesHashed);
    expect(digestWith(reload(part).update(rest.subarray(part.size)))).toBe(digest);
  });

  test('a tap checks expected, which only a part from offset 0 can meet', async () => {
    const check = (part, expected) =>
      pipeline([message], hashThrough(part, { expected }), discard());
    await check(new Part('kt128'), digest);
    await expect(check(new Part('kt128'), noise(32))).rejects.toMatchObject({
      code: 'ERR_SHA3_MISMATCH',
    });
    const part = second();
    expect(thrownBy(() => check(part, digest)).code).toBe('ERR_SHA3_PARTS_DO_NOT_MEET');
    expect(digestWith(part.update(rest))).toBe(digest);
  });
});

describe('join', () => {
  const between = (offset, end, name = 'kt128', options = {}) =>
    new Part(name, { ...options, offset }).update(message.subarray(offset, end));

  test('gives the new digest when one part is replaced', () => {
    const saved = partsOf('kt128', {}, message, [CUT, 90_000]).map((part) => part.exportState());
    const edited = Buffer.from(message).fill(7, CUT, 90_000);
    saved[1] = second().update(edited.subarray(CUT, 90_000)).exportState();
    expect(Part.join(saved.map(Part.importState)).digest('hex')).toBe(
      hex(references.kt128(edited)),
    );
  });

  test('leaves parts independent, though they share their memory', () =>
    forAll(
      {
        name: fc.constantFrom('kt128', 'parallelhash128'),
        steps: fc.array(fc.tuple(fc.nat(3), fc.nat(), fc.constantFrom(1, 100, LEAF, 9 * LEAF))),
      },
      ({ name, steps }) => {
        const all = [{ part: new Part(name), bytes: Buffer.alloc(0) }];
        for (const [i, [action, which, size]] of steps.entries()) {
          const one = all[which % all.length];
          const more = noise(size, i);
          const bytes = Buffer.concat([one.bytes, more]);
          if (action === 0) all.push({ part: Part.join([one.part]), bytes: one.bytes });
          else if (action === 1) Object.assign(one, { bytes }).part.update(more);
          else if (action === 2) one.part.digest();
          else {
            const next = new Part(name, { offset: one.bytes.length }).update(more);
            all.push({ part: Part.join([next, one.part]), bytes });
            next.update('not in the joined part');
          }
        }
        for (const { part, bytes } of all) expect(part.digest()).toEqual(hash(name, bytes));
      },
    ));

  test('nests as deeply as there are parts, from either end', () => {
    const options = { blockSize: 2 };
    const cuts = Array.from({ length: 12_000 }, (_, i) => 5 * i);
    const bytes = message.subarray(0, 60_000);
    const parts = partsOf('parallelhash128', options, bytes, cuts);
    for (const fold of ['reduce', 'reduceRight']) {
      const whole = parts[fold]((joined, part) => Part.join([joined, part]));
      expect(whole.digest()).toEqual(hash('parallelhash128', bytes, options));
    }
  });

  test.each([
    ['a gap', () => [between(0, 100), between(101, 200)], 100],
    ['an overlap', () => [between(0, 100), between(99, 200)], 99],
    ['a part twice', () => [between(0, 70), between(70, 90), between(70, 90)], 70],
    ['a part within another', () => [between(0, 90_000), between(LEAF, 2 * LEAF)], LEAF],
    ['a gap before an empty part', () => [between(0, 100), between(200, 200)], 100],
  ])('names the place of %s', (_, parts, offset) => {
    const error = thrownBy(() => Part.join(parts().reverse()));
    expect(error).toMatchObject({ code: 'ERR_SHA3_PARTS_DO_NOT_MEET', offset });
    expect(error.message).toContain(`offset ${offset}`);
  });

  test.each([
    ['algorithm', 'parallelhashxof128', {}],
    ['algorithm', 'kt128', {}],
    ['blockSize', 'parallelhash128', { blockSize: 4096 }],
    ['length', 'parallelhash128', { length: 33 }],
    ['customization', 'parallelhash128', { customization: 'a' }],
  ])('names a part with another %s', (what, name, options) => {
    const parts = [between(0, 100, 'parallelhash128'), reload(between(100, 200, name, options))];
    const error = thrownBy(() => Part.join(parts));
    expect(error).toMatchObject({ code: 'ERR_SHA3_PARTS_DIFFER', offset: 100 });
    expect(error.message).toContain(`its ${what}`);
  });

  test('takes any iterable, and options that are spelled out or left to their defaults', () => {
    const spelled = { length: 32, customization: '' };
    const parts = new Set([between(0, 9, 'K12', spelled), between(5, 5), between(9)]);
    expect(Part.join(parts).digest('hex')).toBe(digest);
  });
});

test('the customization is copied', () => {
  const customization = Buffer.from('mine');
  const part = new Part('kt128', { customization }).update('abc');
  customization.fill(0);
  expect(reload(part).digest('hex')).toBe(
    hex(references.kt128(Buffer.from('abc'), { customization: 'mine' })),
  );
});

test('a message cannot grow to where offsets are not exact', async () => {
  const part = new Part('kt128', { offset: Number.MAX_SAFE_INTEGER - 500_000 });
  expect(thrownBy(() => part.update(message)).code).toBe('ERR_OUT_OF_RANGE');
  await expect(part.updateAsync(message)).rejects.toMatchObject({ code: 'ERR_OUT_OF_RANGE' });
  expect(part.size).toBe(0);
  expect(reload(part.update(message.subarray(0, 500_000))).size).toBe(500_000);
  expect(thrownBy(() => part.update('a')).code).toBe('ERR_OUT_OF_RANGE');
});

test.each([
  [() => new Part('sha3-256'), 'ERR_SHA3_UNSUPPORTED'],
  [() => new Part(), 'ERR_INVALID_ARG_TYPE'],
  [() => new Part('kt128', 8192), 'ERR_INVALID_ARG_TYPE'],
  [() => new Part('kt128', {}, 8192), 'ERR_SHA3_TOO_MANY_ARGUMENTS'],
  [() => new Part('kt128', { offset: '8192' }), 'ERR_INVALID_ARG_TYPE'],
  [() => new Part('kt128', { offset: null }), 'ERR_INVALID_ARG_TYPE'],
  [() => new Part('kt128', { offset: -1 }), 'ERR_OUT_OF_RANGE'],
  [() => new Part('kt128', { offset: NaN }), 'ERR_OUT_OF_RANGE'],
  [() => new Part('kt128', { offset: 2 ** 53 }), 'ERR_OUT_OF_RANGE'],
  [() => new Part('kt128', { length: 2 ** 20 + 1 }), 'ERR_OUT_OF_RANGE'],
  [() => new Part('kt128', { start: 5 }), 'ERR_SHA3_UNKNOWN_OPTION'],
  [() => new Part('kt128', { blockSize: 8192 }), 'ERR_SHA3_UNKNOWN_OPTION'],
  [() => new Part('kt128').update(5), 'ERR_INVALID_ARG_TYPE'],
  [() => new Part('kt128').digest('some data'), 'ERR_INVALID_ARG_TYPE'],
  [() => second().digest(), 'ERR_SHA3_PARTS_DO_NOT_MEET'],
  [() => Part.join([]), 'ERR_INVALID_ARG_VALUE'],
  [() => Part.join(second(), second()), 'ERR_INVALID_ARG_TYPE'],
  [() => Part.join([second()], [second()]), 'ERR_SHA3_TOO_MANY_ARGUMENTS'],
  [() => Part.join([second().exportState()]), 'ERR_INVALID_ARG_TYPE'],
  [() => Part.join(Object.assign([], { 1: second() })), 'ERR_INVALID_ARG_TYPE'],
])('%s is refused', (call, code) => {
  expect(thrownBy(call).code).toBe(code);
});

test('shows no bytes when it is logged, and keeps Vue from wrapping it', () => {
  const part = second().update('a secret');
  expect(inspect(part)).toBe("Part { name: 'KT128', offset: 10001, size: 8 }");
  expect(part.__v_skip).toBe(true);
});
