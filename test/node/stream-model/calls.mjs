// The ways to hash an input. Each gives the digest in hex, and leaves in `seen` what else it learns.
import { createHash } from 'node:crypto';
import { finished, pipeline } from 'node:stream/promises';
import * as api from 'sha3-native';
import { digestOf, KEY, optionsOf, PREFIX } from './body.mjs';
import { ignore } from './producer.mjs';

const OBJECTS = {
  'sha3-256': () => new api.Digest('sha3-256'),
  'hmac-sha3-256': () => new api.HMAC('sha3-256', KEY),
  kmac256: () => new api.KMAC('kmac256', 64, KEY),
  kt128: () => new api.KangarooTwelve('kt128', 32),
};

/** The tap's own outcome counts, but its plumbing must settle too. */
async function throughTap(tap, plumbing, seen) {
  const [digest, piped] = await Promise.allSettled([tap.digest(), plumbing, tap.released]);
  Object.assign(seen, { bytesHashed: tap.bytesHashed, plumbing: piped });
  if (digest.status === 'rejected') throw digest.reason;
  return Buffer.from(digest.value).toString('hex');
}

const CALLS = {
  hashAsync: async (input, algorithm, options) =>
    (await api.hashAsync(algorithm, input, options)).toString('hex'),

  updateAsync: async (input, object, options) =>
    (await object.updateAsync(input, options)).hexdigest(),

  'hashThrough in a pipeline'(stream, target, options, seen) {
    const tap = api.hashThrough(target, options);
    const sink = seen.consumer.sink({ isSlow: seen.hasSlowSink });
    // Whatever it leads to, Node's pipeline may wait for ever on a source that is destroyed already.
    const isDead = stream.readableAborted;
    const piped = pipeline(stream, tap, sink);
    return throughTap(tap, isDead ? Promise.race([piped, finished(sink)]) : piped, seen);
  },

  'hashThrough by pipe'(stream, target, options, seen) {
    const tap = api.hashThrough(target, options);
    const sink = stream.pipe(tap).pipe(seen.consumer.sink({ isSlow: seen.hasSlowSink }));
    // pipe() handles no error, and does not close the source of a tap that has failed.
    stream.on('error', ignore);
    tap.on('error', (error) => stream.readableEnded || stream.destroy(error));
    return throughTap(tap, Promise.all([finished(tap), finished(sink)]), seen);
  },

  HashTransformStream(stream, target, options, seen) {
    const tap = new api.HashTransformStream(target, options);
    const sink = new WritableStream({ write: (chunk) => seen.consumer.take(chunk) });
    return throughTap(tap, stream.pipeThrough(tap).pipeTo(sink), seen);
  },
};

export async function startHash(input, seen, { size }, signal, onProgress) {
  const { call, algorithm, usesObject, hasAlso, expected, hasSignal, reportsProgress } =
    seen.reader;
  if (usesObject) seen.object = OBJECTS[algorithm]().update(PREFIX);
  if (hasAlso)
    seen.also = { ours: OBJECTS['sha3-256']().update(PREFIX), sha256: createHash('sha256') };
  const due = () => digestOf(algorithm, seen.start, size, usesObject);
  const options = {
    ...(!usesObject && optionsOf(algorithm)),
    ...(hasAlso && { also: Object.values(seen.also) }),
    ...(expected === 'right' && { expected: due() }),
    ...(expected === 'wrong' && { expected: Buffer.from(due(), 'hex').reverse() }),
    ...(hasSignal && { signal }),
    ...(reportsProgress && { onProgress }),
  };
  return CALLS[call](input, seen.object ?? algorithm, options, seen);
}
