import { once } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { inspect } from 'node:util';
import { Outline } from 'sha3-native/parts';
import { describe, expect, test } from 'vitest';
import { collect, hex, thrownBy } from '../support/bytes.mjs';
import { LEAF } from './format.mjs';
import { inChunks, outcomeOf, outlined } from './support.mjs';

const { message, saved, digest, outline } = outlined('kt128', {}, 2 ** 21 + 77);

async function turns(count) {
  for (let i = 0; i < count; i++) await nextTurn();
}

/** Each kind of input that comes at its own pace, from an iterator of chunks. */
const STREAMS = Object.entries({
  'an async generator': (chunks) => chunks,
  'a Node stream': (chunks) => Readable.from(chunks, { objectMode: false }),
  'a Node stream that another listens to': (chunks) =>
    Readable.from(chunks, { objectMode: false }).on('data', () => {}),
  'a Node stream that cannot be iterated': (chunks) =>
    Object.assign(Readable.from(chunks, { objectMode: false }), {
      [Symbol.asyncIterator]: undefined,
    }),
  'a web stream': (chunks) => ReadableStream.from(chunks),
});

/** The message a leaf at a time, with a note of how far it was read. */
function watched(bytes = message) {
  const seen = { given: 0, isClosed: false };
  const chunks = inChunks(bytes, LEAF);
  const iterator = {
    next: () => ((seen.given += LEAF), chunks.next()),
    return: () => ((seen.isClosed = true), chunks.return()),
    [Symbol.asyncIterator]: () => iterator,
  };
  return [iterator, seen];
}

describe.each(STREAMS)('%s', (_, wrap) => {
  test('is read no faster than the bytes are taken', async () => {
    const [chunks, seen] = watched();
    const checked = outline.verify(wrap(chunks));
    const { value: first } = await checked.next();
    await turns(20);
    expect(seen.given).toBeLessThan(2 ** 18);
    expect(Buffer.concat([first, ...(await collect(checked))]).equals(message)).toBe(true);
  });

  test.each(
    Object.entries({
      'the loop is left': async (checked) => {
        for await (const chunk of checked) if (chunk.length > 0) break;
      },
      'it is given up before the first step': (checked) => checked.return(),
      'a leaf is wrong': outcomeOf,
    }),
  )('is closed when %s', async (_, leave) => {
    const [chunks, seen] = watched(Buffer.from(message).fill(0, 2 ** 19));
    await leave(outline.verify(wrap(chunks)));
    await turns(5);
    expect(seen.isClosed).toBe(true);
  });

  test('passes its failure on, even one from before the first step', async () => {
    async function* failing() {
      yield message.subarray(0, 5);
      throw new Error('The connection broke');
    }
    const checked = outline.verify(wrap(failing()));
    await turns(5);
    expect((await outcomeOf(checked)).error.message).toBe('The connection broke');
  });
});

test('a leaf is given as soon as it has come, and a stalled input can be given up', async () => {
  const stream = new PassThrough();
  const checked = outline.verify(stream);
  stream.write(message.subarray(0, LEAF + 1));
  expect((await checked.next()).value).toEqual(message.subarray(0, LEAF));
  const waiting = checked.next();
  await checked.return();
  expect([stream.destroyed, (await waiting).done]).toEqual([true, true]);
});

test('Readable.from closes the input when it is destroyed', async () => {
  const stream = new PassThrough();
  const checked = Readable.from(outline.verify(stream)).resume();
  await turns(2);
  await once(checked.destroy(), 'close');
  expect(stream.destroyed).toBe(true);
});

test('takes bytes in any form, text and a Blob', async () => {
  const shared = new Uint8Array(new SharedArrayBuffer(message.length));
  shared.set(message);
  for (const input of [shared.buffer, new DataView(shared.buffer), new Blob([message])])
    expect((await outcomeOf(outline.verify(input))).bytes.equals(message)).toBe(true);
  const wrong = await outcomeOf(outline.verify('text', { start: message.length - 1 }));
  expect(wrong.error).toMatchObject({ code: 'ERR_SHA3_MISMATCH', offset: 2 ** 21 });
});

describe('what is given out', () => {
  test('stays as it was checked when the input is rewritten', async () => {
    const input = Buffer.from(message);
    const { value } = await outline.verify(input).next();
    input.fill(0);
    expect(value.equals(message.subarray(0, value.length))).toBe(true);
  });

  test('is right when the source uses one buffer for every chunk', async () => {
    async function* reusing(buffer = Buffer.alloc(20_000)) {
      for await (const chunk of inChunks(message, buffer.length))
        yield buffer.subarray(0, chunk.copy(buffer));
    }
    expect((await outcomeOf(outline.verify(reusing()))).bytes.equals(message)).toBe(true);
  });

  test('may be transferred', async () => {
    const chunks = [];
    for await (const chunk of outline.verify(inChunks(message, 20_000)))
      chunks.push(structuredClone(chunk, { transfer: [chunk.buffer] }));
    expect(Buffer.concat(chunks).equals(message)).toBe(true);
  });

  test('has no unchecked byte even in its buffer', async () => {
    const { value } = await outline.verify(Buffer.from(message).fill(1, LEAF)).next();
    expect(value).toEqual(message.subarray(0, LEAF));
    expect(new Uint8Array(value.buffer, LEAF).includes(1)).toBe(false);
  });
});

test('keeps no view of the saved part or the digest', async () => {
  const copies = [saved, digest].map((bytes) => Buffer.from(bytes));
  const own = new Outline('kt128', ...copies);
  for (const copy of copies) copy.fill(0);
  expect((await outcomeOf(own.verify(message))).error).toBeUndefined();
});

describe('a range', () => {
  const last = message.length - 1;

  test.each([
    [undefined, 0, last],
    [{ end: 0 }, 0, LEAF - 1],
    [{ start: LEAF }, LEAF, last],
    [{ start: last, end: last }, 2 ** 21, last],
    [{ start: LEAF + 1, end: 2 ** 40 }, LEAF, last],
    [{ start: 1, end: Infinity }, 0, last],
  ])('%j is covered from %d to %d', async (range, start, end) => {
    expect(outline.cover(range)).toEqual({ start, end });
    const { bytes } = await outcomeOf(outline.verify(message.subarray(start, end + 1), range));
    expect(bytes.equals(message.subarray(range?.start, (range?.end ?? last) + 1))).toBe(true);
  });

  test.each([
    [{ start: message.length }, 'ERR_OUT_OF_RANGE'],
    [{ start: message.length, end: last }, 'ERR_OUT_OF_RANGE'],
    [{ start: 5, end: 4 }, 'ERR_OUT_OF_RANGE'],
    [{ end: -1 }, 'ERR_OUT_OF_RANGE'],
    [{ start: '5' }, 'ERR_INVALID_ARG_TYPE'],
    [[0, 5], 'ERR_INVALID_ARG_TYPE'],
    [{ offset: 5 }, 'ERR_SHA3_UNKNOWN_OPTION'],
  ])('%j is refused, and the input is left open', async (range, code) => {
    expect(thrownBy(() => outline.cover(range)).code).toBe(code);
    const stream = new PassThrough();
    expect((await outcomeOf(outline.verify(stream, range))).error.code).toBe(code);
    expect(stream.destroyed).toBe(false);
  });
});

test.each(['kt128', 'parallelhash128'])(
  'an empty message of %s passes only as empty',
  async (name) => {
    const empty = outlined(name, {}, 0).outline;
    expect([empty.size, empty.cover()]).toEqual([0, { start: 0, end: -1 }]);
    expect(await collect(empty.verify('', empty.cover()))).toEqual([]);
    expect((await outcomeOf(empty.verify('a'))).error).toMatchObject({
      code: 'ERR_SHA3_MISMATCH',
      offset: 0,
    });
    expect(thrownBy(() => empty.cover({ start: 1 })).code).toBe('ERR_OUT_OF_RANGE');
  },
);

test('the digest may be text', () => {
  for (const text of [
    hex(digest).toUpperCase(),
    digest.toString('base64'),
    digest.toString('base64url'),
  ])
    expect(inspect(new Outline('kt128', saved, text))).toBe(`Outline { size: ${message.length} }`);
  expect(outline.__v_skip).toBe(true);
});

test.each([
  [() => new Outline('sha3-256', saved, digest), 'ERR_SHA3_UNSUPPORTED'],
  [() => new Outline('kt128', saved), 'ERR_INVALID_ARG_TYPE'],
  [() => new Outline('kt128', saved, 'not a digest!'), 'ERR_SHA3_MALFORMED_INPUT'],
  [() => new Outline('kt128', hex(saved), digest), 'ERR_INVALID_ARG_TYPE'],
  [() => new Outline('kt128', saved, digest, { offset: 0 }), 'ERR_SHA3_UNKNOWN_OPTION'],
  [() => outline.verify([message]).next(), 'ERR_INVALID_ARG_TYPE'],
  [() => outline.verify(Readable.from([5])).next(), 'ERR_INVALID_ARG_TYPE'],
  [() => outline.verify(message, undefined, {}).next(), 'ERR_SHA3_TOO_MANY_ARGUMENTS'],
])('%s is refused', async (call, code) => {
  await expect(async () => call()).rejects.toMatchObject({ code });
});
