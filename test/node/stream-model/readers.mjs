// Everyone but the library who may read an input, each written as its users would write it.
import { PassThrough, Writable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { BODY } from './body.mjs';
import { ignore } from './producer.mjs';

/** Compares what a reader gets with the body. It is slow, and at one place it stalls. */
export class Consumer {
  count = 0;
  isIntact = true;

  constructor(input, start, stallsAt) {
    Object.assign(this, { input, start, stallsAt });
  }

  takeAtOnce(chunk) {
    const bytes = Buffer.from(chunk);
    const at = this.start + this.count;
    this.isIntact &&= bytes.equals(BODY.subarray(at, at + bytes.length));
    this.count += bytes.length;
  }

  async take(chunk) {
    if (this.count >= this.stallsAt) {
      this.stallsAt = Infinity;
      // For as long as the input moves. Time only gives a fault its chance, and decides nothing.
      for (let seen; seen !== (seen = this.input.taken());) await setTimeout(3);
    }
    await setImmediate();
    this.takeAtOnce(chunk);
  }

  sink({ objectMode = false, isSlow = true } = {}) {
    const write = (chunk, _, callback) =>
      isSlow ? this.take(chunk).then(callback) : callback(this.takeAtOnce(chunk));
    return new Writable({ objectMode, write, ...(objectMode && { highWaterMark: 2 }) });
  }
}

const ended = (stream) => finished(stream, { writable: false });

/** pipe() passes no failure on. `finished` alone misses the error of an empty stream. */
function pipeWithFailures(stream, destination) {
  const fail = (error) => destination.destroy(error);
  ended(stream.on('error', fail)).catch(fail);
  return stream.pipe(destination.on('error', ignore));
}

/** A listener starts no stream that was stopped, so its author does. */
function listen(stream, listener, { before }) {
  stream.on('data', listener);
  if (before !== 'nothing') stream.resume();
}

/** The outcome of a reader that finds the stream destroyed. Node may never answer one that tries. */
export const TOO_LATE = Symbol('too late');

/** Each resolves when it believes that it has had everything. */
export const OTHERS = {
  'a pipe': (stream, consumer) => finished(pipeWithFailures(stream, consumer.sink())),

  'a pipeline through a Transform': (stream, consumer) =>
    pipeline(stream, new PassThrough(), consumer.sink()),

  async 'a listener that pauses'(stream, consumer, plan) {
    const sink = consumer.sink({ objectMode: stream.readableObjectMode });
    sink.on('drain', () => stream.resume());
    listen(stream, (chunk) => sink.write(chunk) || stream.pause(), plan);
    await ended(stream);
    await finished(sink.end());
  },

  'a listener'(stream, consumer, plan) {
    listen(stream, (chunk) => consumer.takeAtOnce(chunk), plan);
    return ended(stream);
  },

  async 'for await'(input, consumer) {
    for await (const chunk of input instanceof Blob ? input.stream() : input)
      await consumer.take(chunk);
  },

  async 'a fast for await'(stream, consumer) {
    for await (const chunk of stream) consumer.takeAtOnce(chunk);
  },

  'a watcher': async (stream) => void stream.on('readable', ignore),

  async 'an unread copy'(stream, consumer, _, hashesHaveSettled) {
    const copy = pipeWithFailures(stream, new PassThrough());
    await hashesHaveSettled;
    for await (const chunk of copy) consumer.takeAtOnce(chunk);
  },
};
