// Hash objects that take streams, and the options `also` and `expected`.
import * as crypto from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { ref } from '@vue/reactivity';
import fc from 'fast-check';
import * as api from 'sha3-native';
import { describe, expect, test } from 'vitest';
import { hex, noise, temporaryDirectory, thrownBy } from '../support/bytes.mjs';
import { forAll, split } from '../support/property.mjs';
import { references } from '../support/references.mjs';

const { Digest, hashAsync, hashFile, hashThrough, HashTransformStream, importState } = api;
const key = noise(32);
const body = noise(700_000);
const byNode = (name, data) => crypto.createHash(name).update(data).digest();
const sha3 = (data) => hex(byNode('sha3-256', data));
const path = join(temporaryDirectory(), 'body');
writeFileSync(path, body);

/** How to make each object, and what it must come to. */
const KINDS = {
  sha3: [() => new Digest(), sha3],
  hmac: [
    () => new api.HMAC('sha3-512', key),
    (data) => crypto.createHmac('sha3-512', key).update(data).digest('hex'),
  ],
  kmac: [() => new api.KMAC('kmac128', 32, key), (data) => hex(references.kmac128(data, { key }))],
  kt128: [() => new api.KangarooTwelve('kt128', 32), (data) => hex(references.kt128(data))],
  parallel: [
    () => new api.ParallelHash('parallelhash128', 32, { blockSize: 70_001 }),
    (data) => hex(references.parallelhash128(data, { blockSize: 70_001 })),
  ],
};

async function* failingAfter(chunks, error) {
  yield* chunks;
  if (error) throw error;
}

/** Each sends chunks through a tap, and puts what arrives in `arrived`. */
const TAPS = {
  hashThrough(target, options, chunks, arrived = []) {
    const tap = hashThrough(target, options);
    const write = (chunk, _, done) => done(void arrived.push(chunk));
    return { tap, piping: pipeline(chunks, tap, new Writable({ write })) };
  },
  HashTransformStream(target, options, chunks, arrived = []) {
    const tap = new HashTransformStream(target, options);
    const sink = new WritableStream({ write: (chunk) => void arrived.push(chunk) });
    return { tap, piping: ReadableStream.from(chunks).pipeThrough(tap).pipeTo(sink) };
  },
};

test('after any ending, objects hold exactly the bytes that are owned up to', () =>
  forAll(
    {
      kinds: fc.array(fc.constantFrom(...Object.keys(KINDS)), { minLength: 1, maxLength: 3 }),
      way: fc.constantFrom('updateAsync', ...Object.keys(TAPS)),
      before: fc.constantFrom(0, 5, 8192, 20_000),
      sizes: fc.array(fc.oneof(fc.nat(3000), fc.nat(300_000)), { maxLength: 5 }),
      ending: fc.constantFrom('whole', 'cut', 'abort', 'callback', 'also'),
      at: fc.nat(body.length - 20_001),
    },
    async ({ kinds, way, before, sizes, ending, at }) => {
      const start = (kind) => KINDS[kind][0]().update(body.subarray(0, before));
      const objects = kinds.map((kind) => importState(start(kind).exportState()));
      const [error, controller] = [new Error('on purpose'), new AbortController()];
      const sha256 = crypto.createHash('sha256');
      let seen = 0;
      const update = ({ length }) => {
        if ((seen += length) > at && ending === 'also') throw error;
        // While the slice waits for the lanes or a thread.
        if (seen > at && ending === 'abort') queueMicrotask(() => controller.abort(error));
      };
      const options = {
        also: [...objects.slice(1), sha256, { update }],
        signal: controller.signal,
        onProgress(done) {
          if (done > at && ending === 'callback') throw error;
        },
      };
      const rest = body.subarray(before, ending === 'cut' ? before + at : undefined);
      const chunks = failingAfter(split(rest, sizes), ending === 'cut' && error);

      let added, failure;
      if (way === 'updateAsync') {
        await objects[0].updateAsync(chunks, options).catch((thrown) => (failure = thrown));
        added = failure ? 0 : rest.length;
      } else {
        const { tap, piping } = TAPS[way](objects[0], options, chunks);
        piping.catch(() => {});
        await tap.released;
        added = tap.bytesHashed;
        const own = await tap.digest().catch((thrown) => void (failure = thrown));
        if (!failure) expect(hex(own)).toBe(objects[0].hexdigest());
      }
      // An abort may come too late to matter.
      if (ending !== 'abort' || failure)
        expect(failure?.cause ?? failure).toBe(ending === 'whole' ? undefined : error);
      if (!failure) expect(sha256.digest()).toEqual(byNode('sha256', rest));
      // Going on from there must give the whole message's digest.
      await Promise.all(objects.map((object) => object.updateAsync(body.subarray(before + added))));
      expect(objects.map(String)).toEqual(
        kinds.map((kind) => (WHOLE[kind] ??= KINDS[kind][1](body))),
      );
    },
    120,
  ));
const WHOLE = {};

describe('updateAsync', () => {
  test('takes all that hashAsync does, and gives the object', async () => {
    const hash = new Digest();
    const inputs = [
      'a',
      Buffer.from('b'),
      new Blob(['c']),
      Readable.from(['d']),
      new Blob(['e']).stream(),
    ];
    for (const input of inputs) expect(await hash.updateAsync(input)).toBe(hash);
    expect(hash.hexdigest()).toBe(sha3('abcde'));
  });

  test('adds elements to a TupleHash, and starts the output of an XOF afresh', async () => {
    const tuple = new api.TupleHash('tuplehash128', 32);
    for (const input of ['a', ['', 'bc'], Readable.from(['d', 'e'])])
      await tuple.updateAsync(input);
    const elements = ['a', '', 'bc', 'de'].map((text) => Buffer.from(text));
    expect(tuple.hexdigest()).toBe(hex(references.tuplehash128(elements)));
    const shake = new Digest.SHAKE_256();
    shake.squeeze(5);
    expect((await shake.updateAsync(body)).squeeze(32)).toEqual(byNode('shake256', body));
  });

  test('makes its objects refuse other calls, which do not harm it', async () => {
    const [main, other, stream] = [new Digest(), new Digest('sha3-512'), new PassThrough()];
    const updating = main.updateAsync(stream, { also: [other] });
    for (const object of [main, other]) {
      for (const call of ['update', 'digest', 'exportState', 'reset', 'destroy', 'clone'])
        expect(thrownBy(() => object[call](call === 'update' ? '' : undefined)).code).toBe(
          'ERR_SHA3_BUSY',
        );
      expect(thrownBy(() => hashThrough(object)).code).toBe('ERR_SHA3_BUSY');
      await expect(object.updateAsync('')).rejects.toMatchObject({ code: 'ERR_SHA3_BUSY' });
    }
    stream.end('abc');
    await updating;
    expect([main.hexdigest(), other.digest()]).toEqual([sha3('abc'), byNode('sha3-512', 'abc')]);
  });
});

describe('also', () => {
  test.each([
    ['short data', (options) => hashAsync('sha3-256', 'abc', options), 'abc'],
    ['long data', (options) => hashAsync('kt128', body, options), body],
    [
      'a range',
      (options) => hashFile('sha3-256', path, { ...options, start: 9 }),
      body.subarray(9),
    ],
    ['an element', (options) => hashAsync('tuplehash128', Readable.from([body]), options), body],
  ])('gets the bytes of %s', async (_, call, data) => {
    const also = [crypto.createHash('sha256'), new Digest(), api.createHash('sha3-384')];
    await call({ also });
    expect(also.map((object) => object.digest())).toEqual(
      ['sha256', 'sha3-256', 'sha3-384'].map((name) => byNode(name, data)),
    );
  });
});

test('an update in also that returns a promise fails the call', async () => {
  const also = [{ update: () => Promise.reject(new Error('too late')) }];
  await expect(hashAsync('sha3-256', 'abc', { also })).rejects.toThrow('returned a promise');
});

describe('a bad option is refused before a byte is read, and leaves all objects free', () => {
  const [first, twice] = [new Digest(), crypto.createHash('sha256')];
  const right = byNode('sha3-256', 'abc');
  test.each([
    [{ also: twice }, 'ERR_INVALID_ARG_TYPE'],
    [{ also: [first, {}] }, 'ERR_INVALID_ARG_TYPE'],
    [{ also: [first, null] }, 'ERR_INVALID_ARG_TYPE'],
    [{ also: [first, first] }, 'ERR_INVALID_ARG_VALUE'],
    [{ also: [twice, first, twice] }, 'ERR_INVALID_ARG_VALUE'],
    [{ also: [first, new api.TupleHash('tuplehash128', 32)] }, 'ERR_SHA3_UNSUPPORTED'],
    [{ also: [first, api.createHash('tuplehash128')] }, 'ERR_SHA3_UNSUPPORTED'],
    [{ also: [first], expected: undefined }, 'ERR_INVALID_ARG_TYPE'],
    [{ expected: null }, 'ERR_INVALID_ARG_TYPE'],
    [{ expected: [hex(right)] }, 'ERR_INVALID_ARG_TYPE'],
    [{ expected: '' }, 'ERR_INVALID_ARG_VALUE'],
    [{ expected: right.subarray(1) }, 'ERR_INVALID_ARG_VALUE'],
    [{ expected: hex(right).slice(2) }, 'ERR_INVALID_ARG_VALUE'],
    [{ expected: `sha3-256:${hex(right)}` }, 'ERR_SHA3_MALFORMED_INPUT'],
  ])('%#', async (options, code) => {
    const [stream, main] = [new PassThrough().end('abc'), new Digest()];
    await expect(hashAsync('sha3-256', stream, options)).rejects.toMatchObject({ code });
    await expect(hashFile('sha3-256', 'missing', options)).rejects.toMatchObject({ code });
    expect(thrownBy(() => hashThrough(main, options)).code).toBe(code);
    expect(thrownBy(() => new HashTransformStream(main, options)).code).toBe(code);
    expect([first, main].map(String)).toEqual([sha3(''), sha3('')]);
    expect(await hashAsync('sha3-256', stream)).toEqual(right);
  });

  test('as is the main object in also, and a tap on what cannot have one', async () => {
    await expect(first.updateAsync('', { also: [first] })).rejects.toThrow('twice');
    const tuple = new api.TupleHash('tuplehash128', 32);
    for (const [target, options, code] of [
      [tuple, {}, 'ERR_SHA3_UNSUPPORTED'],
      [twice, {}, 'ERR_INVALID_ARG_TYPE'],
      [first, { key }, 'ERR_SHA3_UNKNOWN_OPTION'],
      [new Digest.SHAKE_256(), { expected: right }, 'ERR_SHA3_LENGTH_REQUIRED'],
      ['shake256', { expected: noise(33) }, 'ERR_INVALID_ARG_VALUE'],
    ])
      expect(thrownBy(() => hashThrough(target, options)).code).toBe(code);
    expect(tuple.update('').digest()).toHaveLength(32);
  });
});

describe('expected', () => {
  const tag = Buffer.from(references.kmac128(body, { key }));
  const wrong = Buffer.from(tag.map((byte, i) => byte ^ (i === 31)));
  const forms = (bytes) => [
    bytes,
    ...['hex', 'base64', 'base64url'].map((encoding) => bytes.toString(encoding)),
    hex(bytes).toUpperCase(),
    bytes.toString('base64').replace('=', ''),
  ];

  test('passes the right digest in every form, and never shows it for a wrong one', async () => {
    for (const expected of forms(tag))
      expect(await hashFile('kmac128', path, { key, expected, encoding: 'hex' })).toBe(hex(tag));
    for (const expected of forms(wrong)) {
      const other = new Digest();
      const error = await hashAsync('kmac128', body, { key, expected, also: [other] }).catch(
        (e) => e,
      );
      expect([{ ...error }, error.message, other.hexdigest()]).toEqual([
        { code: 'ERR_SHA3_MISMATCH' },
        'The data does not have the expected digest',
        sha3(''),
      ]);
    }
    await expect(hashAsync('sha3-256', '', { expected: tag })).rejects.toThrow('expected digest');
  });

  test.each(Object.keys(TAPS))('keeps a wrong message from passing %s whole', async (way) => {
    for (const sizes of [[], [body.length, 0], [1, 5000, body.length - 5002]]) {
      for (const target of [() => ['kmac128', { key }], () => [KINDS.kmac[0](), {}]]) {
        const send = (expected, arrived) => {
          const [algorithm, options] = target();
          return TAPS[way](
            algorithm,
            { ...options, expected },
            failingAfter(split(body, sizes)),
            arrived,
          );
        };
        const [whole, short] = [[], []];
        const good = send(tag, whole);
        await good.piping;
        expect([await good.tap.digest(), sha3(Buffer.concat(whole))]).toEqual([tag, sha3(body)]);
        const bad = send(wrong, short);
        await expect(bad.piping).rejects.toMatchObject({ code: 'ERR_SHA3_MISMATCH' });
        await expect(bad.tap.digest()).rejects.toMatchObject({ code: 'ERR_SHA3_MISMATCH' });
        expect(Buffer.concat(short).length).toBeLessThan(body.length);
      }
    }
  });
});

test.each(Object.keys(TAPS))('an XOF fails no pipeline of %s', async (way) => {
  const shake = new Digest.SHAKE_256();
  const { tap, piping } = TAPS[way](shake, undefined, failingAfter([body]));
  await piping;
  expect([tap.bytesHashed, shake.digest(32)]).toEqual([body.length, byNode('shake256', body)]);
  await expect(tap.digest()).rejects.toMatchObject({ code: 'ERR_SHA3_LENGTH_REQUIRED' });
});

describe('HashTransformStream', () => {
  test('holds back a writer, who may reuse its buffer, until it is read', async () => {
    const tap = new HashTransformStream('sha3-256', 'hex');
    const [writer, buffer] = [tap.writable.getWriter(), Buffer.alloc(7000)];
    let at = 0;
    const writing = (async () => {
      for (; at < body.length; at += 7000)
        await writer.write(buffer.fill(body.subarray(at, at + 7000)));
      await writer.close();
    })();
    for (let turn = 0; turn < 300; turn++) await setImmediate();
    expect(at).toBeLessThan(300_000);
    const passed = Buffer.from(await new Response(tap.readable).arrayBuffer());
    await writing;
    expect([sha3(passed), await tap.digest()]).toEqual([sha3(body), sha3(body)]);
  });

  test.each([
    ['is cancelled', ({ readable }) => readable.cancel(), 'ERR_STREAM_PREMATURE_CLOSE'],
    ['is aborted', (_, writer) => writer.abort({ code: 'MINE' }), 'MINE'],
  ])('lets go of its object if it %s during a write', async (_, stop, code) => {
    const hash = new Digest();
    const tap = new HashTransformStream(hash);
    const writer = tap.writable.getWriter();
    const writing = writer.write(body).catch((error) => error);
    while (tap.bytesHashed === 0) await setImmediate();
    await stop(tap, writer);
    await tap.released;
    expect([(await writing).code, hash.hexdigest()]).toEqual([
      code,
      sha3(body.subarray(0, tap.bytesHashed)),
    ]);
    await expect(tap.digest()).rejects.toMatchObject({ code });
  });

  test('fails both its ends on a chunk that is no data', async () => {
    const { tap, piping } = TAPS.HashTransformStream('sha3-256', 'hex', failingAfter(['a', 5]));
    for (const promise of [piping, tap.digest()])
      await expect(promise).rejects.toMatchObject({ code: 'ERR_INVALID_ARG_TYPE' });
  });

  test('of the web entry point gives plain bytes', async () => {
    const web = await import('sha3-native/web');
    const tap = new web.HashTransformStream(new web.Digest());
    expect(await new Response(new Blob(['abc']).stream().pipeThrough(tap)).text()).toBe('abc');
    expect(await tap.digest()).toEqual(new Uint8Array(byNode('sha3-256', 'abc')));
  });
});

test('verify reads text in an encoding, and only as that encoding writes it', () => {
  const hash = new Digest('sha3-256', 'abc');
  const right = byNode('sha3-256', 'abc');
  for (const encoding of ['hex', 'base64', 'base64url', 'latin1']) {
    expect(hash.verify(right.toString(encoding), encoding)).toBe(true);
    for (const text of ['', noise(32).toString(encoding), ` ${right.toString(encoding)}`])
      expect(hash.verify(text, encoding)).toBe(false);
  }
  // Both decode to the digest, if leniently.
  expect(hash.verify(right.toString('base64').replace('I=', 'J='), 'base64')).toBe(false);
  expect(hash.verify(right.toString('latin1').replace(':', '\u013a'), 'latin1')).toBe(false);
  expect(hash.verify(right.toString('base64'))).toBe(false);
  expect([hex(right), right].every(hash.verify, hash)).toBe(true);
  expect(thrownBy(() => hash.verify(hex(right), 'base32')).code).toBe('ERR_UNKNOWN_ENCODING');
});

test('objects work in a Vue ref', async () => {
  for (const object of [new Digest(), api.createHash('sha3-256')])
    expect(ref({ object }).value.object.update('abc').digest('hex')).toBe(sha3('abc'));
  for (const tap of [hashThrough('sha3-256'), new HashTransformStream('sha3-256')])
    expect(ref(tap).value.bytesHashed).toBe(0);
});
