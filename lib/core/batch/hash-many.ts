// The batch calls: their arguments, and the forms of their result.
import type { OwnBuffer } from '#platform';
import type { Algorithm } from '../algorithm.js';
import { checkOptionNames } from '../arguments.js';
import { ASYNC_RESULT_OPTIONS, Task } from '../async/task.js';
import { allocateResult, checkEncodable, toEncoding } from '../encodings.js';
import { BLOCKING_OPTIONS, toCallOptions, toTarget, toThreads } from '../hash.js';
import { Batch } from './batch.js';
import { PackedMessages, PinnedMessages, toMessages } from './messages.js';
import { hashBatch, hashBatchLater } from './steps.js';

const LONGEST_SPARE = 2 ** 20;
/** Taken, never shared, since a getter in the caller's array can start another batch. */
let spare: ArrayBufferLike | undefined;

/** Whether no message can be refused, or overwritten before it is read, once `target` has changed. */
function canWriteDirectly({ messages, own }: Batch, target: Uint8Array): boolean {
  if (
    !(messages instanceof PackedMessages) ||
    typeof messages.bounds !== 'number' ||
    own !== undefined
  )
    return false;
  // Two SharedArrayBuffers can be the same memory.
  const [from, to] = [messages.data.buffer, target.buffer];
  return from !== to && (from instanceof ArrayBuffer || to instanceof ArrayBuffer);
}

function hashInto(batch: Batch, target: Uint8Array, threads: number): void {
  // Asking for the buffers takes longer than a short copy.
  if (target.length > 2 ** 12 && canWriteDirectly(batch, target)) {
    batch.output = target;
    hashBatch(batch, threads);
    return;
  }
  const { length } = target;
  const isSpare = length <= LONGEST_SPARE;
  const room = isSpare ? (spare ?? new ArrayBuffer(LONGEST_SPARE)) : allocateResult(length).buffer;
  if (isSpare) spare = undefined;
  batch.output = new Uint8Array(room, 0, length);
  try {
    hashBatch(batch, threads);
    toTarget(target, length, undefined).set(batch.output);
  } finally {
    if (batch.setup.initial.secret) batch.output.fill(0);
    if (isSpare) spare = room;
  }
}

export function hashManyWith(algorithm: Algorithm, messages: unknown, value: unknown): unknown {
  const options = toCallOptions(value);
  checkOptionNames(options, algorithm.name, algorithm.options, BLOCKING_OPTIONS);
  const { output } = options;
  const encoding = toEncoding(options.encoding);
  const threads = toThreads(options.threads);
  const batch = Batch.read(algorithm, toMessages(messages), options);
  let digests;
  try {
    if (output !== undefined) {
      hashInto(batch, toTarget(output, batch.outputLength, encoding), threads);
      return output;
    }
    checkEncodable(batch.setup.length, encoding);
    digests = batch.allocate();
    hashBatch(batch, threads);
  } finally {
    batch.dispose();
  }
  if (encoding === undefined) return digests;
  const texts: string[] = [];
  while (texts.length < batch.messages.count) batch.encodeMore(digests, texts, encoding);
  return texts;
}

export async function hashManyAsyncWith(
  algorithm: Algorithm,
  input: unknown,
  value: unknown,
): Promise<OwnBuffer | string[]> {
  const options = toCallOptions(value);
  checkOptionNames(options, algorithm.name, algorithm.options, ASYNC_RESULT_OPTIONS);
  const task = new Task(options);
  const encoding = toEncoding(options.encoding);
  const messages = Array.isArray(input) ? new PinnedMessages(input) : toMessages(input);
  const batch = Batch.read(algorithm, messages, options);
  task.progress.total = messages.count;
  let digests;
  try {
    checkEncodable(batch.setup.length, encoding);
    digests = batch.allocate();
    await hashBatchLater(
      batch,
      task,
      Math.min(batch.setup.initial.sliceSize, task.pool.largestSlice),
      task.progress.advance.bind(task.progress),
    );
  } finally {
    batch.dispose();
    // Lost memory explains any other failure, and spoils any success.
    if (messages instanceof PackedMessages) messages.checkIntact();
  }
  task.complete();
  if (encoding === undefined) return digests;
  const texts: string[] = [];
  while (texts.length < messages.count) {
    while (task.pacer.isDue) await task.pacer.nextTurn;
    task.check();
    for (let i = 0; i < 64 && texts.length < messages.count; i++)
      batch.encodeMore(digests, texts, encoding);
  }
  return texts;
}
