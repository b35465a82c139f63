import { native } from '../addon.js';
import type { Algorithm } from '../algorithms/algorithm.js';
import { Batch } from '../batch/batch.js';
import { hashRunNow } from '../batch/hash-many.js';
import { ListedMessages, PackedMessages, toMessages } from '../batch/messages.js';
import { Packer, type Run } from '../batch/packer.js';
import { toCallOptions } from '../hash.js';
import { checkOptionNames } from '../values/check.js';
import { appendSource, digestInto } from './absorb.js';
import { allFinished, onPool } from './pool.js';
import { inputChanged, MemorySource } from './source.js';
import { ASYNC_RESULT_OPTIONS, Task } from './task.js';

function sizeOf(message: unknown): number {
  if (typeof message !== 'object' || message === null) return 0;
  if (Array.isArray(message))
    return message.reduce((sum: number, element) => sum + sizeOf(element), 0);
  return (message as Partial<ArrayBufferView>).byteLength ?? 0;
}

/** A list as it was at the call: its messages are read later, and must not have changed size. */
class PinnedMessages extends ListedMessages {
  private readonly sizes: Float64Array;

  constructor(list: readonly unknown[]) {
    const copy = list.slice();
    super(copy);
    this.sizes = new Float64Array(copy.length);
    for (let i = 0; i < copy.length; i++) {
      const message = copy[i];
      if (Array.isArray(message)) copy[i] = message.slice();
      this.sizes[i] = sizeOf(message);
    }
  }

  override at(index: number): unknown {
    const message = super.at(index);
    if (sizeOf(message) !== this.sizes[index]) throw inputChanged();
    return message;
  }
}

/** Runs `step` on several workers until it returns false. The first failure stops them all. */
async function inParallel(workers: number, step: () => Promise<boolean>): Promise<void> {
  let hasFailed = false;
  const work = async (): Promise<void> => {
    try {
      while (!hasFailed && (await step()));
    } catch (error) {
      hasFailed = true;
      throw error;
    }
  };
  await allFinished(Array.from({ length: workers }, work));
}

/** The addon copies the run before this returns, so the packer may go on at once. */
async function hashRun(
  { packing, data, bounds, output }: Run,
  length: number,
  holdsKeys: boolean,
): Promise<void> {
  await (packing.addon ?? native).hashManyAsync(
    packing.start,
    data,
    bounds,
    output,
    length,
    holdsKeys,
  );
  if (packing.outer !== undefined)
    await native.hashManyAsync(packing.outer, output, length, output, length, true);
}

async function hashPacked(batch: Batch, packer: Packer, task: Task): Promise<void> {
  const { length } = batch.parameters;
  const hashNextRun = async (): Promise<boolean> => {
    task.check();
    const leftOverBefore = batch.leftOver.length;
    const run = packer.nextRun();
    if (run === undefined) return false;
    const hashed = run.output.length / length - (batch.leftOver.length - leftOverBefore);
    const isTiny = run.data.length + hashed * packer.overhead <= batch.initial.sliceSize / 32;
    if (isTiny) hashRunNow(run, length);
    const job = isTiny ? task.pacer.due() : hashRun(run, length, packer.holdsKeys);
    packer.release();
    await job;
    task.advance(hashed);
    return true;
  };
  await inParallel(task.threads, () =>
    packer.hasMore ? onPool(hashNextRun) : Promise.resolve(false),
  );
}

async function hashWithEngines(
  batch: Batch,
  indices: readonly number[] | undefined,
  task: Task,
): Promise<void> {
  const total = indices?.length ?? batch.messages.count;
  let next = 0;
  await inParallel(Math.min(task.shareLanes(native.lanes), total), async () => {
    await task.pacer.due();
    if (next === total) return false;
    const index = indices?.[next] ?? next;
    next++;
    const sources = batch.elementsAt(index).map((element) => new MemorySource(element));
    const engine = batch.engineAt(index);
    try {
      for (const source of sources)
        await appendSource(batch.algorithm, engine, source, task, () => {});
      await digestInto(engine, batch.outputFor(index, 1), task);
    } finally {
      engine.wipe();
    }
    task.advance(1);
    return true;
  });
}

export async function hashManyAsyncWith(
  algorithm: Algorithm,
  input: unknown,
  value: unknown,
): Promise<Buffer | string[]> {
  const options = toCallOptions(value);
  checkOptionNames(options, algorithm.name, algorithm.options, ASYNC_RESULT_OPTIONS);
  const task = new Task(options);
  const batch = new Batch(
    algorithm,
    Array.isArray(input) ? new PinnedMessages(input) : toMessages(input),
    options,
  );
  const { messages, encoding } = batch;
  const packer = new Packer(batch, batch.initial.sliceSize);
  task.total = messages.count;
  try {
    await hashPacked(batch, packer, task);
    await hashWithEngines(batch, packer.canPack ? batch.leftOver : undefined, task);
  } finally {
    packer.release();
    batch.dispose();
    // Lost memory explains any other failure, and spoils any success.
    if (messages instanceof PackedMessages) checkIntact(messages);
  }
  task.complete();
  if (encoding === undefined) return batch.output;
  const texts: string[] = [];
  while (texts.length < messages.count) {
    for (let i = 0; i < 64 && texts.length < messages.count; i++) batch.encodeMore(texts, encoding);
    await task.pacer.due();
    task.check();
  }
  return texts;
}

function checkIntact({ data, dataLength }: PackedMessages): void {
  if (data.length < dataLength) throw inputChanged();
}
