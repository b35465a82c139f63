// Every kind of input behind one face, and what can be drawn for each. An opened input has:
//   value       what a call is given
//   position()  how many bytes it has handed out, so where a reader that joins now starts
//   taken()     how many it has taken from its producer, so that they are in memory or consumed
//   prepare     a function for each thing that can be done to it before the call
import { once } from 'node:events';
import { openAsBlob } from 'node:fs';
import { appendFile, writeFile } from 'node:fs/promises';
import { finished } from 'node:stream/promises';
import { BODY } from './body.mjs';
import { arrayBuffers, NODE_STREAMS } from './node-inputs.mjs';
import { failure, ignore } from './producer.mjs';

const ABORTS = ['aborted', 'aborted before the call', 'aborted at its end'];

async function openNodeStream(open, producer, world) {
  const { stream, ...rest } = await open(producer, world);
  const { header, variant } = producer.plan;
  stream.off('error', ignore).on('error', ignore);
  // Node warns of a leak past ten listeners, which two pipelines reach with no help from us.
  if (producer.plan.readers.length > 1) stream.setMaxListeners(50);

  // Every byte leaves by a 'data' event, even for read(). A listener would change the flow.
  let position = 0;
  const { emit } = stream;
  stream.emit = (event, ...args) => {
    if (event === 'data') {
      world.onData();
      position += args[0].byteLength;
    }
    return emit.call(stream, event, ...args);
  };

  async function readHeader() {
    while (position < header) {
      if (stream.read() === null) await once(stream, 'readable');
    }
    if (stream.readableObjectMode || position === header) return;
    stream.unshift(Buffer.from(BODY.subarray(header, position)));
    position = header;
  }

  return {
    value: stream,
    position: () => position,
    taken: () => (stream.readableObjectMode ? producer.taken : position + stream.readableLength),
    hasEnded: () => stream.readableEnded,
    isClosed: () => stream.destroyed || stream.readableEnded,
    // From the first call on, an 'error' event that nobody handles is the library's fault.
    beforeHash: () => stream.off('error', ignore),
    prepare: {
      paused: () => void stream.pause(),
      'partly read': readHeader,
      spent: () => finished(stream.resume(), { writable: false, cleanup: true }),
      destroyed: () => void stream.destroy(variant % 2 === 0 ? undefined : failure()),
    },
    cut: () => stream.destroy(),
    fail: (error) => stream.destroy(error),
    ...rest,
    close() {
      stream.on('error', ignore).destroy();
      rest.close?.();
    },
  };
}

const nodeStream = (open) => ({
  open: (producer, world) => openNodeStream(open, producer, world),
  sharing: 'every reader gets each chunk',
  befores: ['paused', 'partly read', 'spent', 'destroyed'],
  endings: ['cut', 'cut', 'failed', 'failed', ...ABORTS],
  taps: ['hashThrough in a pipeline', 'hashThrough by pipe'],
  others: [
    'a pipe',
    'a pipeline through a Transform',
    'a listener that pauses',
    'a listener',
    'for await',
    'a fast for await',
    'a watcher',
    'an unread copy',
  ],
});

/** The face of an input that is read by asking for its next chunk. */
function pulled(value, producer, next, more) {
  let position = 0;
  async function readUpTo(end) {
    while (position < end) {
      const { done, value: chunk } = await next();
      if (done) return;
      position += chunk.length;
    }
  }
  return {
    value,
    position: () => position,
    taken: () => producer.taken,
    hasEnded: () => producer.plan.before === 'spent',
    fail: producer.release.reject,
    ...more,
    prepare: {
      'partly read': () => readUpTo(producer.plan.header),
      spent: () => readUpTo(Infinity),
      ...more.prepare,
    },
  };
}

function openWebStream(producer, { onData }) {
  const { variant } = producer.plan;
  const type = variant % 3 === 1 ? 'bytes' : undefined;
  const isBranch = variant % 3 === 2 && producer.plan.size < 2 ** 20;
  let isCancelled = false;
  const whole = new ReadableStream({
    type,
    async pull(controller) {
      onData();
      const chunk = await producer.next();
      if (isCancelled) return;
      if (chunk) controller.enqueue(chunk);
      else controller.close();
    },
    cancel: () => void (isCancelled = true),
  });
  // Cancelling one branch never settles while the other is open.
  const stream = isBranch ? whole.tee()[0] : whole;
  async function next() {
    const reader = stream.getReader();
    return reader.read().finally(() => reader.releaseLock());
  }
  return pulled(stream, producer, next, {
    isClosed: () => isCancelled || isBranch,
    prepare: { destroyed: () => void stream.cancel() },
  });
}

function openGenerator(producer, { onData }) {
  async function* reusingOneBuffer() {
    const buffer = Buffer.alloc(producer.plan.chunkSize);
    for await (const chunk of producer.chunks()) {
      onData();
      yield buffer.subarray(0, chunk.copy(buffer));
    }
  }
  const generator = reusingOneBuffer();
  return pulled(generator, producer, () => generator.next(), {});
}

async function openBlob(producer, { scratchPath }) {
  const { size, chunkSize, ending, variant } = producer.plan;
  const parts = [BODY.subarray(0, Math.min(size, chunkSize)), BODY.subarray(chunkSize, size)];
  let blob = new Blob(parts);
  if (ending === 'failed' || variant % 2 === 0) {
    await writeFile(scratchPath, parts);
    blob = await openAsBlob(scratchPath);
    // A Blob of a file cannot be read once the file has changed.
    if (ending === 'failed') await appendFile(scratchPath, 'more');
  }
  producer.isDrained.resolve();
  return {
    value: blob,
    position: () => 0,
    taken: () => 0,
    hasEnded: () => false,
    prepare: { spent: () => blob.arrayBuffer() },
    fail: ignore,
  };
}

export const INPUTS = {
  ...Object.fromEntries(
    Object.entries(NODE_STREAMS).map(([kind, open]) => [kind, nodeStream(open)]),
  ),
  'a stream of ArrayBuffers': {
    ...nodeStream(arrayBuffers),
    taps: [],
    others: ['a listener that pauses', 'a listener', 'for await', 'a watcher'],
  },
  'web stream': {
    open: openWebStream,
    sharing: 'the first reader gets all',
    befores: ['partly read', 'spent', 'destroyed'],
    endings: ['failed', 'failed', ...ABORTS],
    taps: ['HashTransformStream', 'HashTransformStream'],
    others: ['nobody', 'for await'],
  },
  // Nothing shows that someone else has used a generator up, or is taking chunks from it.
  generator: {
    open: openGenerator,
    sharing: 'the first reader gets all',
    befores: ['partly read'],
    endings: ['failed', 'failed', ...ABORTS],
    taps: [],
    others: [],
  },
  Blob: {
    open: openBlob,
    sharing: 'each reader has its own',
    befores: ['spent'],
    endings: ['failed', 'aborted before the call', 'aborted at its end'],
    taps: [],
    others: ['for await'],
  },
};
