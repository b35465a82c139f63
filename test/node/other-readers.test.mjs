// Single cases of a stream that something else has touched. The stream model draws their combinations.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import * as http from 'node:http';
import * as http2 from 'node:http2';
import { PassThrough, Readable, Transform, Writable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { createGzip, gunzipSync } from 'node:zlib';
import { Digest, hashAsync, hashThrough } from 'sha3-native';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hex, noise } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

const sha3 = (data) => createHash('sha3-256').update(data).digest('hex');
const hash = (input, options) =>
  hashAsync('sha3-256', input, { encoding: 'hex', ...options }).catch(({ code }) => code);
const tapped = (input) => {
  const tap = hashThrough('sha3-256', 'hex');
  return input
    .pipe(tap)
    .resume()
    .digest()
    .catch(({ code }) => code);
};
const SPENT = 'ERR_SHA3_INPUT_SPENT';
const CUT = 'ERR_STREAM_PREMATURE_CLOSE';
const body = noise(2 ** 22);
const turns = async (count) => {
  while (count-- > 0) await setImmediate();
};

/** Never has to wait for its next chunk, and counts what it has given. */
function eager(size = 2 ** 16) {
  return Object.assign(
    new Readable({
      read() {
        this.push(
          this.given < body.length ? body.subarray(this.given, (this.given += size)) : null,
        );
      },
    }),
    { given: 0 },
  );
}

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections?.();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

describe.each([
  ['hashAsync', hash],
  ['a piped tap', tapped],
])('%s', (_, call) => {
  test('refuses a stream that has been read, unless it was always empty', async () => {
    for (const [content, outcome] of [
      ['abc', SPENT],
      ['', sha3('')],
    ]) {
      const stream = new PassThrough().end(content);
      await text(stream);
      expect(await call(stream)).toBe(outcome);
    }
    const parsed = new PassThrough().end('abc');
    expect(await new Promise((resolve) => parsed.on('data', () => resolve(call(parsed))))).toBe(
      SPENT,
    );
  });

  test('refuses a request whose body Node threw away', async () => {
    const server = http.createServer((request, response) => {
      response.end();
      response.on('close', () => server.emit('outcome', call(request)));
    });
    const outcome = once(server, 'outcome');
    http
      .request(await listen(server), { method: 'PUT' })
      .on('error', () => {})
      .end('abc');
    expect(await (await outcome)[0]).toBe(SPENT);
  });

  test.each(['request', 'stream'])(
    'refuses an HTTP/2 %s that is cut after its answer',
    async (event) => {
      const server = http2.createServer();
      const session = http2.connect(await listen(server));
      onTestFinished(() => session.destroy());
      for (const [stop, right] of [
        ['destroy', CUT],
        ['end', sha3('abc')],
      ]) {
        let outcome;
        server.once(event, (input, response) => {
          outcome = call(input);
          if (event === 'stream') input.respond({}, { endStream: true });
          else response.end();
        });
        const client = session.request({ ':method': 'PUT' });
        client.write('abc');
        await once(client, 'response');
        await setTimeout(10);
        client[stop]();
        expect(await outcome).toBe(right);
      }
    },
  );

  test('settles if the stream closes early', async () => {
    const [before, after] = [new PassThrough().destroy(), new PassThrough()];
    const outcomes = Promise.all([call(before), call(after)]);
    after.write('a');
    await turns(2);
    after.destroy();
    expect(await outcomes).toEqual([CUT, CUT]);
  });

  test.each(['request', 'stream'])(
    'knows an HTTP/2 %s that was cut from a whole one',
    async (event) => {
      const server = http2.createServer();
      const session = http2.connect(await listen(server));
      onTestFinished(() => session.destroy());
      for (const isLate of [false, true]) {
        for (const headers of [{}, { 'content-length': 1000 }]) {
          for (const stop of ['destroy', 'cancel', 'none']) {
            const controller = new AbortController();
            const arrived = once(server, event);
            const client = session.request(
              { ':method': 'PUT', ...headers },
              { signal: controller.signal },
            );
            client.on('error', () => {}).write('abc');
            const [input] = await arrived;
            input.on('error', () => {});
            const early = isLate ? undefined : call(input);
            await setTimeout(5);
            if (stop === 'destroy') client.destroy();
            else if (stop === 'cancel') controller.abort();
            else client.end('d'.repeat(997));
            if (isLate) await (stop === 'none' ? setTimeout(10) : once(input, 'aborted'));
            const right =
              stop === 'none' ? sha3(`abc${'d'.repeat(997)}`) : expect.stringMatching(/^ERR_/);
            expect([isLate, headers, stop, await (early ?? call(input))]).toEqual([
              isLate,
              headers,
              stop,
              right,
            ]);
          }
        }
      }
    },
  );
});

test.each([hash, tapped])(
  'an HTTP/2 download whose connection is lost has no digest',
  async (call) => {
    for (const lose of [
      (stream) => stream.destroy(),
      (stream) => stream.session.destroy(),
      (_, client) => client.destroy(),
    ]) {
      const server = http2.createServer().on('stream', (stream) => {
        stream.on('error', () => {}).respond();
        stream.write('abc', () => setTimeout(5).then(() => lose(stream, session)));
      });
      const session = http2.connect(await listen(server)).on('error', () => {});
      onTestFinished(() => session.destroy());
      expect(
        await call(session.request({ 'content-type': 'text/plain' }).on('error', () => {})),
      ).toMatch(/^ERR_/);
    }
  },
);

test('a web stream or an iterator goes to one call only', async () => {
  async function* generate() {
    yield* ['a', 'b', 'c'];
  }
  for (const input of [generate(), ReadableStream.from(generate())]) {
    expect(await Promise.all([hash(input), hash(input)])).toEqual([sha3('abc'), SPENT]);
    expect(await hash(input)).toBe(SPENT);
  }
  const closed = new ReadableStream({ start: (controller) => controller.close() });
  const repeatable = { [Symbol.asyncIterator]: generate };
  expect(await Promise.all([closed, repeatable, repeatable].map((input) => hash(input)))).toEqual(
    ['', 'abc', 'abc'].map(sha3),
  );
});

describe('beside another reader', () => {
  const stalled = () => new Writable({ write() {} });
  test.each([
    ['a pipe', (stream) => stream.pipe(stalled())],
    ['a chain of pipes', (stream) => stream.pipe(new PassThrough()).pipe(stalled())],
    ['a Transform that is a sink', (stream) => stream.pipe(new Transform({ transform() {} }))],
    ['a listener that pauses', (stream) => stream.on('data', () => stream.pause())],
    ['a loop', (stream) => stream[Symbol.asyncIterator]().next()],
    ['a watcher and a pipe', (stream) => stream.on('readable', () => {}).pipe(stalled())],
  ])('%s that has stalled holds the stream back', async (_, read) => {
    for (const order of ['before', 'long before', 'after']) {
      const stream = eager();
      if (order !== 'after') read(stream);
      if (order === 'long before') await turns(3);
      const outcome = hash(stream);
      if (order === 'after') read(stream);
      await turns(100);
      expect([order, stream.given < 2 ** 20]).toEqual([order, true]);
      stream.destroy();
      expect(await outcome).toBe(CUT);
    }
  });

  test.each([
    ['a listener', (stream) => stream.on('data', () => {})],
    ['a loop', (stream) => buffer(stream)],
    ['a second call', (stream) => hash(stream)],
  ])('%s that never waits leaves little unhashed', async (_, read) => {
    for (const [name, size] of [
      ['sha3-256', 2 ** 14],
      ['sha3-256', 2 ** 18],
      ['kt128', 2 ** 18],
    ]) {
      for (const isLate of [false, true]) {
        const stream = eager(size);
        let behind = 0;
        const onProgress = (done) => (behind = Math.max(behind, stream.given - done));
        const outcome = hashAsync(name, stream, { encoding: 'hex', onProgress, threads: 2 });
        if (isLate) await turns(2); // a slice is on the lanes or a thread by now
        await read(stream);
        expect(await outcome).toBe((DIGESTS[name] ??= hex(references[name](body))));
        expect(behind).toBeLessThanOrEqual(2 ** 19 + 4 * size);
      }
    }
  });
  const DIGESTS = {};

  test('a copy that is read only afterwards gets the whole body', async () => {
    const [first, second, zipped] = [eager(), eager(), eager()];
    const copies = [
      first.pipe(new PassThrough()),
      zipped.pipe(createGzip({ level: 0 })).pipe(new PassThrough()),
    ];
    const outcomes = Promise.all([first, second, zipped].map((stream) => hash(stream)));
    copies.push(second.pipe(new PassThrough()));
    expect(await outcomes).toEqual(Array(3).fill(sha3(body)));
    const [a, b, c] = await Promise.all(copies.map((copy) => buffer(copy)));
    expect([a, gunzipSync(b), c].map(sha3)).toEqual(Array(3).fill(sha3(body)));
  });

  test('one that overwrites its chunks changes nothing', async () => {
    const stream = createReadStream(process.execPath, { end: 2 ** 20 }).on('data', (chunk) =>
      chunk.fill(0),
    );
    const outcome = hash(stream);
    expect(await outcome).toBe(
      sha3(await buffer(createReadStream(process.execPath, { end: 2 ** 20 }))),
    );
  });

  test('one that puts bytes back fails the call, and still gets them all', async () => {
    const stream = eager();
    const outcome = hash(stream);
    await new Promise((resolve) =>
      stream.once('data', (chunk) => resolve(stream.pause().unshift(chunk))),
    );
    expect([await outcome, sha3(await buffer(stream))]).toEqual([
      'ERR_SHA3_INPUT_CHANGED',
      sha3(body),
    ]);
  });

  test('so does one that has no listener', async () => {
    const stream = new PassThrough().end('hello');
    const outcome = hash(stream);
    stream.unshift(stream.read(4));
    expect([await outcome, await text(stream)]).toEqual(['ERR_SHA3_INPUT_CHANGED', 'hello']);
  });

  test.each([
    [
      'in large pieces',
      (stream, chunks) =>
        once(
          stream.on('readable', () => {
            for (let chunk; (chunk = stream.read(100_000)) !== null;) chunks.push(chunk);
          }),
          'end',
        ),
    ],
    [
      'slowly, with a listener only while it waits',
      async (stream, chunks) => {
        const end = once(stream, 'end');
        while (!stream.readableEnded) {
          const chunk = stream.read();
          await (chunk === null
            ? Promise.race([once(stream, 'readable'), end])
            : turns(chunks.push(chunk)));
        }
      },
    ],
    [
      'once, and then pipes the rest',
      async (stream, chunks) => {
        await once(stream, 'readable');
        chunks.push(stream.read(4));
        await turns(3);
        await pipeline(
          stream,
          new Writable({ write: (chunk, _, done) => done(void chunks.push(chunk)) }),
        );
      },
    ],
  ])('one that calls read() %s gets every byte', async (_, read) => {
    const open = () => createReadStream(process.execPath, { end: 300_000 });
    const [stream, chunks, right] = [open(), [], sha3(await buffer(open()))];
    const [digest] = await Promise.all([hash(stream), read(stream, chunks)]);
    expect([digest, sha3(Buffer.concat(chunks))]).toEqual([right, right]);
  });

  test('one that only watches is not waited for, whatever its name', async () => {
    expect(await hash(eager().on('readable', function next() {}))).toBe(sha3(body));
  });

  test('one that removes all listeners fails the call', async () => {
    const stream = new PassThrough();
    const outcome = hash(stream);
    stream.removeAllListeners('data').end('abc').resume();
    expect(await outcome).toBe(SPENT);
  });

  test('an abort gives it an error, even if the stream is empty and has ended', async () => {
    const stream = new PassThrough().pause().end();
    await turns(1);
    const outcome = hash(stream, { signal: AbortSignal.abort() });
    await expect(pipeline(stream, new PassThrough(), stalled())).rejects.toHaveProperty('code');
    expect(await outcome).toBe('ABORT_ERR');
  });

  test('an abort gives it an error', async () => {
    const [stream, controller] = [eager(), new AbortController()];
    const outcomes = [hash(stream, { signal: controller.signal }), hash(stream)];
    outcomes.push(pipeline(stream, stalled()).catch(({ code }) => code));
    controller.abort();
    expect(await Promise.all(outcomes)).toEqual(['ABORT_ERR', CUT, CUT]);
  });
});

test('a stream of which a header was read gives the digest of the rest', async () => {
  const stream = new PassThrough();
  stream.write('head');
  await new Promise((resolve) =>
    stream.on('readable', () => stream.readableDidRead || resolve(stream.read(4))),
  );
  expect(await hash(stream.end('abc'))).toBe(sha3('abc'));
  const bare = new PassThrough().end('head');
  bare.read(4);
  expect(await hash(bare)).toBe(sha3(''));
});

test('a stream in object mode may give any kind of data', async () => {
  const chunks = [
    'a',
    new ArrayBuffer(0),
    Uint8Array.of(98).buffer,
    new DataView(Uint8Array.of(99).buffer),
  ];
  expect(await hash(Readable.from(chunks))).toBe(sha3('abc'));
});

test('a stream of tiny chunks that never waits lets the event loop turn', async () => {
  const outcome = hash(Readable.from(Array(50_000).fill('x')));
  expect(await Promise.race([outcome, setImmediate('loop')])).toBe('loop');
  expect(await outcome).toBe(sha3('x'.repeat(50_000)));
});

test("a refused call leaves no stream's failure unheard", async () => {
  const busy = new Digest();
  hashThrough(busy);
  for (const call of [
    (stream) => hashAsync('sha3-256', stream, { threads: 0 }),
    (stream) => hashAsync('sha3-265', stream),
    (stream) => busy.updateAsync(stream),
  ]) {
    const stream = createReadStream('missing');
    await expect(call(stream)).rejects.toHaveProperty('code');
    await new Promise((resolve) => stream.on('close', resolve));
  }
});

test('a tap goes on with a stream that takes the place of one that failed', async () => {
  const [tap, first] = [hashThrough('sha3-256', 'hex').resume(), new PassThrough()];
  first.pipe(tap);
  first.write('a');
  await turns(2);
  first.destroy();
  await turns(5);
  expect(await Readable.from(['bc']).pipe(tap).digest()).toBe(sha3('abc'));
});
