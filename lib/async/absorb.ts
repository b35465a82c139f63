// Feeds a source to an engine in slices, each a bounded job on the pool.
import { native } from '../addon.js';
import { type Algorithm, beginElement } from '../algorithms/algorithm.js';
import type { Engine } from '../engine/engine.js';
import { TreeEngine } from '../engine/tree.js';
import { isTrustedSize, UnsizedElement } from '../files/element.js';
import { NO_BYTES } from '../values/data.js';
import { handled } from './abort.js';
import { inputChanged, MemorySource, type Source } from './source.js';
import type { Task } from './task.js';

/** Told the size of each slice once it is hashed. */
export type Tally = (bytes: number) => void;

/** Whether hashing here and now costs less than the trip to a thread and back. */
export function isTiny(engine: Engine, length: number): boolean {
  return length <= engine.sliceSize / 64;
}

async function absorbSlice(engine: Engine, bytes: Uint8Array, task: Task): Promise<void> {
  const { stream } = engine;
  if (!isTiny(engine, bytes.length)) {
    if (stream !== undefined) return task.lanes.absorb(stream, bytes);
    if (engine.absorbAsync !== undefined)
      return task.onPool(engine.absorbAsync.bind(engine, bytes));
  }
  engine.absorb(bytes);
  return task.pacer.due();
}

/** Reads the next slice while this one is hashed. */
async function absorbInOrder(
  engine: Engine,
  source: Source,
  task: Task,
  tally: Tally,
): Promise<void> {
  const size = Math.min(engine.sliceSize, task.largestSlice);
  for (let slice = await source.read(size); slice !== undefined;) {
    task.check();
    const { length } = slice;
    const next = handled(source.read(size));
    await absorbSlice(engine, slice, task);
    source.release?.(slice);
    tally(length);
    slice = await next;
  }
}

interface LeafJob {
  readonly slice: Uint8Array;
  readonly length: number;
  readonly values: Promise<Uint8Array>;
}

function hashLeaves(tree: TreeEngine, leaves: Uint8Array, task: Task): Promise<Uint8Array> {
  const values = new Uint8Array((leaves.length / tree.leafSize) * tree.chainingLength);
  return task.onPool(async () => {
    await native.hashManyAsync(
      tree.leafStart.stream,
      leaves,
      tree.leafSize,
      values,
      tree.chainingLength,
      false,
    );
    return values;
  });
}

/** Whole leaves go to several threads, and the root takes their digests in order. */
async function absorbTree(
  tree: TreeEngine,
  source: Source,
  task: Task,
  tally: Tally,
): Promise<void> {
  const jobs: LeafJob[] = [];
  const drainTo = async (most: number): Promise<void> => {
    while (jobs.length > most) {
      const values = await jobs[0].values;
      const [{ slice, length }] = jobs.splice(0, 1);
      await absorbSlice(tree.root, values, task);
      tree.leaves += values.length / tree.chainingLength;
      source.release?.(slice);
      tally(length);
    }
  };

  tree.flush();
  try {
    for (;;) {
      const edge = tree.edge();
      const slice = await source.read(
        edge === undefined ? tree.sliceSize : Math.min(edge.room, edge.sponge.sliceSize),
      );
      if (slice === undefined) break;
      task.check();
      const { length } = slice;
      const whole = edge === undefined ? length - (length % tree.leafSize) : 0;
      if (edge === undefined) tree.openLeaves();
      await drainTo(task.threads - 1);
      source.checkIntact?.();
      const values =
        whole > 0
          ? handled(hashLeaves(tree, slice.subarray(0, whole), task))
          : Promise.resolve(NO_BYTES);
      jobs.push({ slice, length, values });
      if (whole < length) {
        await absorbSlice((edge ?? tree.partialLeaf()).sponge, slice.subarray(whole), task);
        await drainTo(0);
        tree.advance(length - whole);
      }
    }
    await drainTo(0);
  } finally {
    await Promise.allSettled(jobs.map(({ values }) => values));
  }
}

async function absorbElement(
  engine: Engine,
  source: Source,
  task: Task,
  tally: Tally,
): Promise<void> {
  if (source instanceof MemorySource || isTrustedSize(source.size)) {
    let left = source.size as number;
    beginElement(engine, left);
    await absorbInOrder(engine, source, task, (bytes) => {
      left -= bytes;
      tally(bytes);
    });
    if (left !== 0) throw source.changed?.() ?? inputChanged();
    return;
  }
  const element = new UnsizedElement();
  for (
    let slice;
    (slice = await source.read(engine.sliceSize)) !== undefined;
    source.release?.(slice)
  ) {
    task.check();
    element.add(slice);
  }
  beginElement(engine, element.length);
  for (const piece of element.pieces)
    await absorbInOrder(engine, new MemorySource(piece), task, tally);
}

/** Appends all of a source, as one element if the algorithm takes a tuple, and closes it. */
export async function appendSource(
  algorithm: Algorithm,
  engine: Engine,
  source: Source,
  task: Task,
  tally: Tally,
): Promise<void> {
  try {
    await task.pacer.due(); // a long list of empty elements would never pause otherwise
    task.check();
    if (algorithm.takesTuple === true) await absorbElement(engine, source, task, tally);
    else if (engine instanceof TreeEngine) await absorbTree(engine, source, task, tally);
    else await absorbInOrder(engine, source, task, tally);
  } finally {
    await source.close?.();
    // Lost memory explains any other failure, and spoils any success.
    source.checkIntact?.();
  }
}

/** Fills `output` with the result, on the pool if that is long work. */
export async function digestInto(engine: Engine, output: Uint8Array, task: Task): Promise<void> {
  const squeezer = output.length > 2 ** 14 ? engine.squeezer() : undefined;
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
