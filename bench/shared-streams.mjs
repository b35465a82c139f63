// Ways to hash a request while a sink that is slower than the hash reads it too. Each gives the digest.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { finished, pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { hashAsync, hashThrough } from 'sha3-native';

/** @typedef {import('node:stream').Readable} Readable */

const BYTES_A_MILLISECOND = 200_000;

/** The patterns whose name ends so get a file's path as their body. */
export const MANY_FILES = 'on each of 100 file streams';

/** Stalls for a second on the first chunk, as a sink that is still connecting does. */
function slowConsumer() {
  let owed = 1000;
  return async (/** @type {Buffer} */ chunk) => {
    owed += chunk.length / BYTES_A_MILLISECOND;
    if (owed < 1) return;
    await setTimeout(Math.floor(owed));
    owed %= 1;
  };
}

function slowSink() {
  const consume = slowConsumer();
  return new Writable({ write: (chunk, _, callback) => consume(chunk).then(() => callback()) });
}

/** @param {Readable} stream */
const digestOf = (stream) => hashAsync('sha3-256', stream, 'hex');

/** @type {(digest: Promise<string>, other: Promise<unknown>) => Promise<string>} */
const afterBoth = async (digest, other) => (await Promise.all([digest, other]))[0];

/** @param {Readable} stream */
async function cryptoDigestOf(stream) {
  const hash = createHash('sha3-256');
  await finished(stream.on('data', (chunk) => hash.update(chunk)));
  return hash.digest('hex');
}

/**
 * Here the hash is the slower reader.
 * @type {(hash: typeof digestOf) => (request: Readable) => Promise<string>}
 */
const onManyFiles = (hash) => async (request) => {
  const path = await text(request);
  const digests = Array.from({ length: 100 }, () => {
    const file = createReadStream(path);
    const sink = new Writable({ write: (_chunk, _encoding, callback) => callback() });
    return afterBoth(hash(file), finished(file.pipe(sink)));
  });
  return [...new Set(await Promise.all(digests))].join();
};

/** @type {Record<string, (request: Readable) => Promise<string>>} */
export const SHARED_STREAMS = {
  'a listener over node:crypto, and a pipeline': (request) =>
    afterBoth(cryptoDigestOf(request), pipeline(request, slowSink())),

  'a pipe, then `hashAsync`'(request) {
    const sink = request.pipe(slowSink());
    return afterBoth(digestOf(request), finished(sink));
  },

  '`hashAsync`, then a pipeline': (request) =>
    afterBoth(digestOf(request), pipeline(request, slowSink())),

  'a listener that pauses, and `hashAsync`'(request) {
    const sink = slowSink().on('drain', () => request.resume());
    request.on('data', (chunk) => sink.write(chunk) || request.pause()).on('end', () => sink.end());
    return afterBoth(digestOf(request), finished(sink));
  },

  async '`hashAsync` and `for await`'(request) {
    const [digest, consume] = [digestOf(request), slowConsumer()];
    for await (const chunk of request) await consume(chunk);
    return digest;
  },

  async '`hashThrough`'(request) {
    const tap = hashThrough('sha3-256', 'hex');
    await pipeline(request, tap, slowSink());
    return tap.digest();
  },

  [`a listener over node:crypto and a fast pipe, ${MANY_FILES}`]: onManyFiles(cryptoDigestOf),
  [`\`hashAsync\`, then a fast pipe, ${MANY_FILES}`]: onManyFiles(digestOf),
};
