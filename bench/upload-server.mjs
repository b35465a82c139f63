// The server of the `server` suite. It hashes each body in the way that its path names, such as
// /hashAsync/sha3-256, and tells its parent what the requests have cost since the last message.
import crypto from 'node:crypto';
import { createServer } from 'node:http';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { Transform, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Digest, hashAsync, hashThrough, importState } from 'sha3-native';
import { SHARED_STREAMS } from './shared-streams.mjs';

const key = Buffer.alloc(32, 1);
/** @param {string} name */
const optionsFor = (name) =>
  name.startsWith('kmac') ? /** @type {const} */ ({ key, encoding: 'hex' }) : 'hex';

const discard = () => new Writable({ write: (_chunk, _encoding, callback) => callback() });

/** @typedef {import('node:http').IncomingMessage} Request */
/** @typedef {{ stream: Transform, digest: () => string | Promise<string> }} Tap */
/** @typedef {(request: Request, tap: Tap, done: (text: string) => void) => void} Plumbing */

/** @type {(name: string) => Tap} */
function cryptoTap(name) {
  const hash = crypto.createHash(name);
  const stream = new Transform({
    transform(chunk, _, callback) {
      hash.update(chunk);
      callback(null, chunk);
    },
  });
  return { stream, digest: () => hash.digest('hex') };
}

/** @type {(name: string) => Tap} */
function ourTap(name) {
  const stream = hashThrough(name, optionsFor(name));
  return { stream, digest: () => stream.digest() };
}

/** A resumable upload imports a state before each request, and exports one after it. */
const saved = new Digest('sha3-256').exportState();

/** @param {ReturnType<typeof importState>} hasher */
function saveAndDigest(hasher) {
  hasher.exportState();
  return hasher.hexdigest();
}

/** @returns {Tap} */
function resumedTap() {
  const hasher = importState(saved);
  return { stream: hashThrough(hasher), digest: () => saveAndDigest(hasher) };
}

/** @type {Plumbing} */
function inPipeline(request, { stream, digest }, done) {
  pipeline(request, stream, discard())
    .then(digest)
    .then(done, () => {});
}

/** @type {Plumbing} */
function piped(request, { stream, digest }, done) {
  request.on('error', () => stream.destroy());
  request
    .pipe(stream)
    .pipe(discard())
    .on('finish', async () => done(await digest()));
}

/** @type {Record<string, (request: Request, name: string, done: (text: string) => void) => void>} */
const WAYS = {
  none: (request, _, done) => request.resume().on('end', () => done('')),
  crypto(request, name, done) {
    const hash = crypto.createHash(name);
    request.on('data', (chunk) => hash.update(chunk)).on('end', () => done(hash.digest('hex')));
  },
  hashAsync: (request, name, done) =>
    hashAsync(name, request, optionsFor(name)).then(done, () => {}),
  cryptoTap: (request, name, done) => inPipeline(request, cryptoTap(name), done),
  hashThrough: (request, name, done) => inPipeline(request, ourTap(name), done),
  cryptoTapPiped: (request, name, done) => piped(request, cryptoTap(name), done),
  hashThroughPiped: (request, name, done) => piped(request, ourTap(name), done),
  updateAsync: (request, _, done) =>
    importState(saved)
      .updateAsync(request)
      .then(saveAndDigest)
      .then(done, () => {}),
  hashThroughResumed: (request, _, done) => piped(request, resumedTap(), done),
  also(request, name, done) {
    const sha256 = crypto.createHash('sha256');
    hashAsync(name, request, { encoding: 'hex', also: [sha256] }).then(
      (digest) => done(digest + sha256.digest('hex')),
      () => {},
    );
  },
  shared(request, pattern, done) {
    const watch = setInterval(notePeak, 5);
    SHARED_STREAMS[decodeURIComponent(pattern)](request)
      .then(done)
      .finally(() => clearInterval(watch));
  },
};

let requests = 0;
let since = process.cpuUsage();
let peak = 0;
const notePeak = () => (peak = Math.max(peak, process.memoryUsage.rss()));
const delay = monitorEventLoopDelay({ resolution: 1 });

const server = createServer((request, response) => {
  const [, way, name] = (request.url ?? '').split('/');
  // Every way answers in the same phase, because answers that leave together save the kernel work.
  WAYS[way](request, name, (text) =>
    setImmediate(() => {
      requests++;
      response.end(text);
    }),
  );
});

process.on('message', (/** @type {{ watchesDelay?: boolean }} */ { watchesDelay }) => {
  const { user, system } = process.cpuUsage(since);
  notePeak();
  process.send?.({
    microseconds: (user + system) / requests,
    delay: delay.percentile(99) / 1e6,
    peak,
  });
  delay.reset();
  // Its timer would add to the cost of the other rows.
  if (watchesDelay) delay.enable();
  else delay.disable();
  requests = 0;
  since = process.cpuUsage();
});
process.on('disconnect', () => process.exit());
server.listen({ port: 0, host: '127.0.0.1', backlog: 2048 }, () =>
  process.send?.(server.address() ?? {}),
);
