// Feeds a source to an engine in slices, each a bounded piece of work.
import { NO_BYTES } from '../arguments.js';
import type { Engine } from '../engine.js';
import { handled } from './abort.js';
import { checkSlice, type Source } from './source.js';
import type { Tally, Task } from './task.js';

/** Whether hashing here and now costs less than the trip to a thread and back: 16 KiB of SHA-3. */
export function isTiny(engine: Engine, length: number): boolean {
  return length <= engine.sliceSize / 64;
}

/**
 * Returns nothing if the slice is absorbed already.
 *
 * @param isAlone - Whether it has no prospect of company on the lanes.
 */
export function absorbSlice(
  engine: Engine,
  bytes: Uint8Array,
  task: Task,
  isAlone = false,
): Promise<void> | undefined {
  const { laneState } = engine;
  // Waiting for company on the event loop costs an eighth of the trip to a thread.
  const mayWait = laneState !== undefined && task.lanes.usesLoop && !isAlone;
  if (!isTiny(engine, mayWait ? 8 * bytes.length : bytes.length)) {
    if (laneState !== undefined)
      return task.lanes.absorb(laneState, bytes, bytes.length / engine.sliceSize);
    if (engine.absorbAsync !== undefined)
      return task.onPool(engine.absorbAsync.bind(engine, bytes));
  }
  engine.absorb(bytes);
  return undefined;
}

/** Reads the next slice while this one is hashed. */
export async function absorbInOrder(
  engine: Engine,
  source: Source,
  task: Task,
  tally: Tally,
): Promise<void> {
  const size = Math.min(engine.sliceSize, task.largestSlice);
  for (let slice = await source.read(size); slice !== undefined;) {
    task.check();
    const { length } = slice;
    const absorbing = absorbSlice(engine, slice, task);
    const next = absorbing && handled(source.read(size));
    if (absorbing !== undefined) await absorbing;
    checkSlice(slice, length);
    source.release?.(slice);
    tally(length);
    slice = await (next ?? source.read(size));
  }
}

/** Absorbs all of a source, and closes it. */
export async function absorbSource(
  engine: Engine,
  source: Source,
  task: Task,
  tally: Tally,
): Promise<void> {
  try {
    task.check();
    await (engine.absorbFrom?.(source, task, tally) ?? absorbInOrder(engine, source, task, tally));
  } finally {
    const closing = source.close?.();
    if (closing !== undefined) await closing;
    // Lost memory explains any other failure, and spoils any success.
    source.checkIntact?.();
  }
}

export const LONGEST_RESULT_MADE_AT_ONCE = 2 ** 14;

/** Fills `output` with the result, on the pool if that is long work. */
export async function digestInto(engine: Engine, output: Uint8Array, task: Task): Promise<void> {
  const squeezer = output.length > LONGEST_RESULT_MADE_AT_ONCE ? engine.squeezer() : undefined;
  if (squeezer === undefined) {
    engine.digest(NO_BYTES, output);
    return;
  }
  try {
    for (let at = 0; at < output.length; at += 2 ** 19) {
      task.check();
      await task.onPool(() => squeezer.squeezeAsync(output.subarray(at, at + 2 ** 19)));
    }
  } finally {
    squeezer.wipe();
  }
}
