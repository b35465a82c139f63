// Real servers on loopback, whose requests are hashed without a copy.
import { once } from 'node:events';
import { createReadStream, writeFileSync } from 'node:fs';
import * as http from 'node:http';
import * as http2 from 'node:http2';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { hashAsync, hashThrough } from 'sha3-native';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hex, noise, temporaryDirectory } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

const MiB = 2 ** 20;
const long = noise(3 * MiB);
const sha3 = (data) => hex(references['sha3-256'](data));
const key = noise(32);
const optionsFor = (name) => ({ encoding: 'hex', ...(name.startsWith('kmac') && { key }) });
const discard = () => new Writable({ write: (_chunk, _encoding, callback) => callback() });

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections?.();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

const put = (url) => http.request(url, { method: 'PUT', agent: false }).on('error', () => {});
const upload = async (url, body) => text((await once(put(url).end(body), 'response'))[0]);

async function throughTap(name, request, options) {
  const tap = hashThrough(name, options);
  const [digest] = await Promise.all([tap.digest(), pipeline(request, tap, discard())]);
  return digest;
}

describe.each([
  ['hashAsync', hashAsync],
  ['hashThrough', throughTap],
])('%s', (_, hashRequest) => {
  /** Answers with the digest, and lists the codes of the calls that failed. */
  async function startServer(moreOptions = () => ({})) {
    const failures = [];
    const server = http.createServer((request, response) => {
      const name = request.url.slice(1);
      hashRequest(name, request, { ...optionsFor(name), ...moreOptions(request) }).then(
        (digest) => response.end(digest),
        (error) => server.emit('failure', failures.push(error.code ?? error.message)),
      );
    });
    return { server, failures, origin: await listen(server) };
  }

  test('concurrent uploads of any sizes and algorithms keep apart', async () => {
    const { origin } = await startServer();
    const names = [
      'sha3-256',
      'keccak-256',
      'kmac128',
      'sha3-256',
      'kt128',
      'tuplehash128',
      'cubehash-256',
    ];
    const sizes = [0, 1, 2048, 2049, 5000, 16_384, 65_536, 70_001, 300_000];
    const jobs = Array.from({ length: 45 }, (_, i) => [
      names[i % 7],
      long.subarray(i, i + sizes[i % 9]),
    ]);
    jobs.push(['sha3-256', long], ['kt128', long]);
    expect(
      await Promise.all(jobs.map(([name, body]) => upload(`${origin}/${name}`, body))),
    ).toEqual(jobs.map(([name, body]) => hex(references[name](body, optionsFor(name)))));
  });

  test('a client that leaves, an abort and a failing callback each fail only their own request', async () => {
    const { server, origin, failures } = await startServer(({ headers: { fault } }) => {
      const controller = new AbortController();
      const onProgress = () => {
        if (fault === 'abort') controller.abort();
        if (fault === 'throw') throw new Error('from the callback');
      };
      return { signal: controller.signal, onProgress };
    });
    const url = `${origin}/sha3-256`;
    const others = Promise.all([1, 2, 3, 4].map((i) => upload(url, long.subarray(i))));
    for (const fault of ['leave', 'abort', 'throw']) {
      const failed = once(server, 'failure');
      const request = put(url).setHeader('fault', fault);
      await new Promise((resolve) => request.write(long.subarray(0, 50_000), resolve));
      if (fault === 'leave') request.destroy();
      await failed;
    }
    expect(failures).toEqual(['ECONNRESET', 'ABORT_ERR', 'from the callback']);
    expect(await others).toEqual([1, 2, 3, 4].map((i) => sha3(long.subarray(i))));
  });

  test('a request is read no further ahead than a bound, and progress ends at its size', async () => {
    let [ahead, last] = [0];
    const { origin } = await startServer(({ socket }) => ({
      onProgress(done, total) {
        ahead = Math.max(ahead, socket.bytesRead - done);
        last = [done, total];
      },
    }));
    const body = Buffer.concat(Array(4).fill(long));
    expect(await upload(`${origin}/sha3-256`, body)).toBe(sha3(body));
    expect(last).toEqual([body.length, body.length]);
    expect(ahead).toBeLessThan(MiB);
  });

  test('a request that is read late, paused or as text', async () => {
    const PREPARE = {
      '/late': () => setTimeout(20),
      '/paused': (request) => void request.pause(),
      '/text': (request) => void request.setEncoding('utf8'),
    };
    const origin = await listen(
      http.createServer(async (request, response) => {
        await PREPARE[request.url](request);
        response.end(await hashRequest('sha3-256', request, 'hex'));
      }),
    );
    for (const path of Object.keys(PREPARE)) {
      for (const body of ['', 'é', 'é€'.repeat(90_000)])
        expect(await upload(origin + path, body)).toBe(sha3(body));
    }
  });

  test('HTTP/2, where a request that is cut short has no digest', async () => {
    const server = http2.createServer((request, response) => {
      server.emit('begun');
      hashRequest('sha3-256', request, 'hex').then(
        (digest) => response.end(digest),
        (error) => server.emit('failure', error),
      );
    });
    const session = http2.connect(await listen(server));
    onTestFinished(() => session.destroy());
    expect(await text(session.request({ ':method': 'PUT' }).end(long))).toBe(sha3(long));
    const [begun, failed] = [once(server, 'begun'), once(server, 'failure')];
    session
      .request({ ':method': 'PUT' })
      .on('error', () => {})
      .write('a part');
    await begun;
    session.destroy();
    expect((await failed)[0]).toBeInstanceOf(Error);
  });

  test('a bare HTTP/2 stream that is cut short has none either', async () => {
    const server = http2.createServer().on('stream', (stream) => {
      server.emit(
        'begun',
        hashRequest('sha3-256', stream, 'hex').catch((error) => error),
      );
    });
    const session = http2.connect(await listen(server));
    const begun = once(server, 'begun');
    session
      .request({ ':method': 'PUT' })
      .on('error', () => {})
      .write('a part');
    const [outcome] = await begun;
    session.destroy();
    expect(await outcome).toBeInstanceOf(Error);
  });

  test("a file's stream, and its failure", async () => {
    const path = join(directory, 'file');
    writeFileSync(path, long);
    for (const highWaterMark of [5000, 2 * MiB + 1]) {
      for (const name of ['sha3-256', 'kt128'])
        expect(await hashRequest(name, createReadStream(path, { highWaterMark }), 'hex')).toBe(
          hex(references[name](long.subarray(0))),
        );
    }
    await expect(hashRequest('sha3-256', createReadStream(`${path}?`))).rejects.toMatchObject({
      code: 'ENOENT',
    });
  });

  test('any other stream may reuse its buffer, even one that looks like a request', async () => {
    const buffer = Buffer.alloc(20_000);
    const body = long.subarray(0, 30 * buffer.length);
    let at = 0;
    const request = Object.assign(new Readable(), { httpVersion: '1.1', socket: { parser: {} } });
    request._read = async () => {
      await setImmediate();
      request.push(at < body.length ? buffer.fill(body.subarray(at, (at += buffer.length))) : null);
    };
    expect(await hashRequest('sha3-256', request, 'hex')).toBe(sha3(body));
  });
});

const directory = temporaryDirectory();

describe('a stream that has a second reader', () => {
  const path = join(directory, 'shared');
  writeFileSync(path, long);

  test('is hashed whole, even if that reader fails', async () => {
    for (const failure of [undefined, new Error('disk full')]) {
      const stream = createReadStream(path);
      const result = hashAsync('sha3-256', stream, 'hex');
      stream
        .on('data', () => {})
        .pipe(
          new Writable({ write: (_chunk, _encoding, done) => setImmediate(failure).then(done) }),
        )
        .on('error', () => {});
      expect(await result).toBe(sha3(long));
    }
  });

  test.each(['on', 'once'])(
    'is hashed whole if a listener added by %s only watches',
    async (on) => {
      for (const delay of [() => {}, (stream) => once(stream, 'data')]) {
        const stream = createReadStream(path);
        const result = hashAsync('sha3-256', stream, 'hex');
        await delay(stream);
        stream[on]('readable', () => {});
        expect(await result).toBe(sha3(long));
      }
    },
  );

  test('gives all of its data to a slow loop too', async () => {
    const stream = createReadStream(path);
    const result = hashAsync('sha3-256', stream, 'hex');
    const chunks = [];
    for await (const chunk of stream) await setTimeout(chunks.push(chunk) % 3);
    expect([await result, sha3(Buffer.concat(chunks))]).toEqual([sha3(long), sha3(long)]);
  });

  test('is hashed whole if a loop over it stops early', async () => {
    const stream = createReadStream(path);
    const result = hashAsync('sha3-256', stream, 'hex');
    const loop = stream.iterator({ destroyOnReturn: false });
    await loop.next();
    await setTimeout(20);
    await loop.return();
    expect(await result).toBe(sha3(long));
  });

  test.each(['sha3-256', 'kt128'])(
    'has no %s if that reader transfers its chunks',
    async (name) => {
      const transfer = ({ buffer }) => structuredClone(buffer, { transfer: [buffer] });
      for (const listen of ['on', 'prependListener']) {
        const stream = createReadStream(path);
        const result = hashAsync(name, stream);
        stream[listen]('data', transfer);
        await expect(result).rejects.toMatchObject({ code: 'ERR_SHA3_INPUT_CHANGED' });
      }
    },
  );
});

describe('hashThrough', () => {
  test('passes its data on, whatever the writer and the reader then do with it', async () => {
    function* reusing(size) {
      const buffer = Buffer.alloc(size);
      for (let at = 0; at < 20 * size; at += size) yield buffer.fill(long.subarray(at, at + size));
    }
    for (const size of [10, 5000, 100_000]) {
      const pieces = [];
      const scribbling = new Writable({
        write(chunk, _, callback) {
          pieces.push(Buffer.from(chunk));
          chunk.fill(0);
          callback();
        },
      });
      const tap = hashThrough('sha3-256');
      await pipeline(reusing(size), tap, scribbling);
      const body = long.subarray(0, 20 * size);
      expect([hex(await tap.digest()), sha3(Buffer.concat(pieces))]).toEqual([
        sha3(body),
        sha3(body),
      ]);
    }
  });

  test.each(['sha3-256', 'kt128', 'tuplehash128'])(
    'of %s lets its reader transfer each chunk',
    async (name) => {
      const path = join(directory, name);
      const body = long.subarray(0, 60_000);
      writeFileSync(path, body);
      const transferring = new Writable({
        write({ buffer }, _, callback) {
          structuredClone(buffer, { transfer: [buffer] });
          callback();
        },
      });
      const tap = hashThrough(name, 'hex');
      await pipeline(createReadStream(path, { highWaterMark: 1000 }), tap, transferring);
      expect(await tap.digest()).toBe(hex(references[name](body)));
    },
  );

  test("copies what is written after a file's stream has ended", async () => {
    const path = join(directory, 'start');
    writeFileSync(path, 'a');
    const [tap, file] = [hashThrough('sha3-256', 'hex').resume(), createReadStream(path)];
    file.pipe(tap, { end: false });
    await once(file, 'end');
    const buffer = Buffer.from(long.subarray(0, 9000));
    tap.write(buffer);
    buffer.fill(0);
    expect(await tap.end().digest()).toBe(
      sha3(Buffer.concat([Buffer.from('a'), long.subarray(0, 9000)])),
    );
  });

  test("fails at once when a tree's job does, though no more input comes", async () => {
    const onProgress = () => {
      throw new Error('from the callback');
    };
    const tap = hashThrough('kt128', { threads: 2, onProgress }).on('error', () => {});
    tap.write(long.subarray(0, MiB));
    await expect(tap.digest()).rejects.toThrow('from the callback');
  });

  test('takes strings, empty chunks, and a last chunk with its end', async () => {
    const tap = hashThrough('sha3-256', 'hex').resume();
    const last = Buffer.from(long.subarray(0, 9000));
    tap.write('61', 'hex');
    tap.write('');
    tap.end(last);
    last.fill(0);
    expect(await tap.digest()).toBe(
      sha3(Buffer.concat([Buffer.from('a'), long.subarray(0, 9000)])),
    );
    expect(await tap.digest()).toBe(await tap.digest());
  });

  test('has no digest if what follows it fails, or if it is destroyed', async () => {
    const full = new Writable({
      write: (_chunk, _encoding, callback) => callback(new Error('disk full')),
    });
    const tap = hashThrough('sha3-256');
    await expect(pipeline(Readable.from(Array(40).fill(long)), tap, full)).rejects.toThrow(
      'disk full',
    );
    await expect(tap.digest()).rejects.toThrow('disk full');
    await expect(hashThrough('kt128').destroy().digest()).rejects.toMatchObject({
      code: 'ERR_STREAM_PREMATURE_CLOSE',
    });
  });

  test('fails its stream on a signal that has aborted, and throws on bad options', async () => {
    const tap = hashThrough('sha3-256', { signal: AbortSignal.abort() });
    await expect(pipeline(Readable.from(['a']), tap, discard())).rejects.toMatchObject({
      name: 'AbortError',
    });
    expect(() => hashThrough('kmac128')).toThrow('needs a key');
    expect(() => hashThrough('sha3-256', { length: 4 })).toThrow('"length"');
  });

  test('holds back its writer while nothing reads from it', async () => {
    let written = 0;
    const source = new Readable({
      read() {
        this.push(written++ < 1000 ? long.subarray(0, 65_536) : null);
      },
    });
    const tap = source.pipe(hashThrough('sha3-256'));
    for (let turn = 0; turn < 200; turn++) await setImmediate();
    expect(written).toBeLessThan(20);
    tap.destroy();
  });
});
