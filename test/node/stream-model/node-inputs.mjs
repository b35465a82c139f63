// Each kind of Node stream, from a real producer. `open` gives the stream, and may say how to `cut`
// it, `fail` it and `close` what is behind it. `cutCodes` are the errors that Node gives for a cut.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import * as http from 'node:http';
import * as http2 from 'node:http2';
import * as net from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { constants, createGunzip, createGzip } from 'node:zlib';
import { ignore } from './producer.mjs';

const HOST = '127.0.0.1';

async function listen(server) {
  await once(server.listen(0, HOST), 'listening');
  return server.address().port;
}

/** The first stream that a server gets. Its errors are ignored until `open` has returned. */
const first = (server, event) =>
  new Promise((resolve) =>
    server.once(event, (stream) => {
      resolve(stream.on('error', ignore));
      server.close();
    }),
  );

/** A body that will not end is declared longer than it is, or it would be whole after all. */
const lengthHeader = ({ size, neverEnds }) => ({ 'content-length': size + (neverEnds ? 1 : 0) });

function file(producer, { bodyPath }) {
  const { size, chunkSize, ending, variant } = producer.plan;
  const options = { highWaterMark: chunkSize };
  if (ending === 'whole' && size > 0 && variant % 2 === 0)
    return { stream: fs.createReadStream(bodyPath, { ...options, end: size - 1 }) };
  // A disk that can stall or fail. Node closes no file while a read of it is under way.
  const read = (_descriptor, buffer, offset, length, _position, callback) =>
    producer
      .next(length)
      .then((chunk) => callback(null, chunk?.copy(buffer, offset) ?? 0, buffer), callback);
  const stream = fs.createReadStream(bodyPath, { ...options, fs: { ...fs, read } });
  const { _destroy } = stream;
  stream._destroy = (...args) => {
    producer.release.resolve();
    _destroy.apply(stream, args);
  };
  return { stream, fail: producer.release.reject };
}

async function http1(producer) {
  const { plan } = producer;
  const server = http.createServer();
  const headers = plan.variant % 2 === 0 ? lengthHeader(plan) : { 'transfer-encoding': 'chunked' };
  const port = await listen(server);
  const client = http.request({ host: HOST, port, method: 'PUT', headers, agent: false });
  client.flushHeaders();
  producer.feed(client);
  return {
    stream: await first(server, 'request'),
    cut: () => client.destroy(),
    cutCodes: ['ECONNRESET'],
    close: () => client.destroy(),
  };
}

const overHttp2 = (event) => async (producer) => {
  const { plan } = producer;
  const server = http2.createServer();
  const session = http2.connect(`http://${HOST}:${await listen(server)}`).on('error', ignore);
  const isDeclared = plan.variant % 2 === 0;
  const controller = new AbortController();
  const client = session.request(
    { ':method': 'PUT', ...(isDeclared && lengthHeader(plan)) },
    { signal: controller.signal },
  );
  producer.feed(client);
  const stream = await first(server, event);
  const cuts = [() => client.destroy(), () => session.destroy(), () => controller.abort()];
  return {
    stream,
    cut: cuts[plan.variant % 3],
    cutCodes: ['ERR_HTTP2_STREAM_ERROR', 'ECONNRESET', 'EPIPE'],
    // Node ends such a stream as if it were whole, and leaves its readers to ask.
    admitsCut: () => stream.aborted,
    close: () => session.destroy(),
  };
};

async function socket(producer) {
  const server = net.createServer();
  const client = net.connect(await listen(server), HOST);
  producer.feed(client);
  const stream = await first(server, 'connection');
  return {
    stream,
    async cut() {
      // libuv can take a reset that arrives together with data for an orderly end.
      while (stream.bytesRead < producer.taken && !stream.destroyed) await setTimeout(1);
      client.resetAndDestroy();
    },
    cutCodes: ['ECONNRESET'],
    close: () => client.destroy(),
  };
}

function zlib(producer) {
  const gzip = createGzip({ level: 0, flush: constants.Z_SYNC_FLUSH, chunkSize: 2 ** 16 });
  const stream = gzip.pipe(createGunzip());
  // The header goes first, since no input at all is a valid empty one.
  const hasHeader = once(gzip, 'data');
  gzip.flush(constants.Z_FULL_FLUSH);
  producer.feed(gzip);
  return {
    stream,
    cut: () => hasHeader.then(() => gzip.unpipe(stream) && stream.end()),
    cutCodes: ['Z_BUF_ERROR'],
    close: () => gzip.destroy(),
  };
}

function childOutput(producer, { haveJoined }) {
  const [command, ...args] =
    process.platform === 'win32'
      ? [process.execPath, '-e', 'process.stdin.pipe(process.stdout)']
      : ['cat'];
  const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'ignore'] });
  // When a child exits, Node throws away whatever output has no reader yet.
  const input = new PassThrough();
  input.pipe(child.stdin.on('error', ignore), { end: false });
  Promise.all([once(input, 'end'), haveJoined]).then(() => child.stdin.end(), ignore);
  producer.feed(input);
  return { stream: child.stdout, close: () => child.kill() };
}

function passThrough(producer) {
  const stream = new PassThrough();
  producer.feed(stream);
  return { stream };
}

const fromIterator = (convert) => (producer) => {
  const iterator = {
    [Symbol.asyncIterator]: () => iterator,
    next: () => producer.next().then((chunk) => ({ done: !chunk, value: chunk && convert(chunk) })),
  };
  return { stream: Readable.from(iterator, { highWaterMark: 2 }), fail: producer.release.reject };
};

export const NODE_STREAMS = {
  file,
  'HTTP/1': http1,
  'HTTP/2 request': overHttp2('request'),
  'HTTP/2 stream': overHttp2('stream'),
  socket,
  zlib,
  "a child's output": childOutput,
  PassThrough: passThrough,
  'Readable.from': fromIterator((chunk) => chunk),
};

export const arrayBuffers = fromIterator((chunk) => chunk.buffer);
