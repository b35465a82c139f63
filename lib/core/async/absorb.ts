// Brings an input to a feed, and an engine to its result.
import { NO_BYTES } from '../arguments.js';
import { HeldElement, isTrustedSize } from '../element.js';
import type { Engine } from '../engine.js';
import { type Audience, Feed } from './feed.js';
import { LargestSlice, LONGEST_RESULT_MADE_AT_ONCE } from './policy.js';
import { type Input, inputChanged, MemorySource, type Source } from './source.js';
import type { Route } from './step.js';
import type { Task } from './task.js';

/** A function of its own, so that no variable holds on to a slice while the next is slow to come. */
async function readOne(source: Source, feed: Feed, { pacer }: Task): Promise<void> {
  const slice = await source.read(feed.nextSize);
  if (slice === undefined) {
    feed.end();
    return;
  }
  while (pacer.isDue) await pacer.nextTurn;
  feed.push(slice, source.release?.bind(source));
}

/** Reads the next slice while those before it are hashed. */
async function readAll(source: Source, feed: Feed, task: Task): Promise<void> {
  try {
    while (feed.isOpen) {
      if (feed.isEmpty) await readOne(source, feed, task);
      else await new Promise<void>((resolve) => (feed.onRoom = resolve));
    }
  } catch (error) {
    feed.fail(error);
  }
}

async function drain(source: Source, feed: Feed, task: Task): Promise<void> {
  // Not awaited: a failure must not wait for a read that may never end.
  void readAll(source, feed, task);
  try {
    await feed.done;
  } finally {
    await source.close?.();
  }
}

function pour(input: Input, audience: Audience, route: Route): Promise<void> {
  const feed = new Feed(audience, route);
  return 'read' in input ? drain(input, feed, route.task) : input.pourInto(feed);
}

/** TupleHash needs an element's length before its content. Only the first engine can be one. */
async function absorbElement(input: Input, audience: Audience, route: Route): Promise<void> {
  const [tuple, ...engines] = audience.engines as [Required<Engine>, ...Engine[]];
  const isSized: boolean = input instanceof MemorySource || isTrustedSize(input.size);
  if (isSized) {
    let left = input.size as number;
    const tally = (length: number): void => {
      left -= length;
      audience.tally(length);
    };
    engines.unshift(tuple.beginElement(left));
    await pour(input, { ...audience, engines, tally }, route);
    if (left !== 0) throw input.changed?.() ?? inputChanged();
  } else {
    const held = new HeldElement();
    await pour(input, { ...audience, engines, others: [held, ...audience.others] }, route);
    const alone = { engines: [tuple], others: [], tally: () => {} };
    await absorbElement(new MemorySource(held.bytes), alone, route);
  }
}

async function absorbElements(inputs: Input[], audience: Audience, route: Route): Promise<void> {
  const { pacer } = route.task;
  for (const input of inputs) {
    while (inputs.length > 1 && pacer.isDue) await pacer.nextTurn;
    await absorbElement(input, audience, route);
  }
}

/** Absorbs and closes one input, or for TupleHash any number. A stream is listened to before this returns. */
export function absorb(inputs: Input[], audience: Audience, route: Route): Promise<void> {
  return audience.engines[0].beginElement === undefined
    ? pour(inputs[0], audience, route)
    : absorbElements(inputs, audience, route);
}

/** Fills `output` with the result, on the pool if that is long work. */
export async function digestInto(engine: Engine, output: Uint8Array, task: Task): Promise<void> {
  const squeezer = output.length > LONGEST_RESULT_MADE_AT_ONCE ? engine.squeezer() : undefined;
  if (squeezer === undefined) {
    engine.digest(NO_BYTES, output);
    return;
  }
  try {
    for (let at = 0; at < output.length; at += LargestSlice.ofOutput) {
      const part = output.subarray(at, at + LargestSlice.ofOutput);
      await task.onPool(() => squeezer.squeezeAsync(part));
    }
  } finally {
    squeezer.wipe();
  }
}
