import { stat } from 'node:fs';
import type { Algorithm } from '../core/algorithm.js';
import { handled, throwIfAborted, unlessAborted, whenAborted } from '../core/async/abort.js';
import { absorb } from '../core/async/absorb.js';
import { Call, resultLater } from '../core/async/call.js';
import { type Lanes, ownLanes } from '../core/async/lanes.js';
import { Queue } from '../core/async/queue.js';
import { Semaphore } from '../core/async/semaphore.js';
import { retire } from '../core/computation.js';
import { Sha3Error, wrongType } from '../core/errors.js';
import { openFile } from './file-source.js';
import { toPath } from './path.js';
import { nextTurn } from './platform.js';
import { hashSmallFiles, smallFileReader } from './small-files.js';

/** One file's outcome in `hashFiles`. */
export type FileResult<Path, Result> =
  | { path: Path; digest: Result; error?: undefined }
  | { path: Path; digest?: undefined; error: Sha3Error | (TypeError & { code: string }) };

type Result = FileResult<unknown, Buffer | string>;
type Paths = Iterable<unknown> | AsyncIterable<unknown>;
/** The results of some paths, each of which may still be under way. */
type Group = (Result | Promise<Result>)[];

/** A path as it was given, and a copy that cannot change before the file is opened. */
interface Entry {
  readonly path: unknown;
  readonly stable: unknown;
}

const GROUP_SIZE = 256;
/** How far the work may run ahead of a large file, to find others that share its lanes. */
const MOST_WAITING_RESULTS = 2 ** 15;
/** The same, where the digests are long. */
const MOST_WAITING_BYTES = 2 ** 26;

function isFileFailure(error: unknown): error is Sha3Error {
  return error instanceof Sha3Error && error.name !== 'AbortError';
}

async function hashOne(call: Call, lanes: Lanes, { path, stable }: Entry): Promise<Result> {
  let source;
  try {
    source = await openFile(stable, call.task.signal);
  } catch (error) {
    call.task.check();
    return { path, error: error as Sha3Error };
  }
  const { task, setup, encoding } = call;
  const engine = setup.initial.clone();
  try {
    const tally = task.progress.advance.bind(task.progress);
    await absorb([source], { engines: [engine], others: [], tally }, { task, lanes });
    return { path, digest: await resultLater(engine, setup.length, encoding, task) };
  } catch (error) {
    if (isFileFailure(error)) return { path, error };
    throw error;
  } finally {
    engine.wipe();
  }
}

async function totalSize(paths: readonly unknown[], signal: AbortSignal): Promise<number> {
  const sizeOf = (path: unknown): Promise<number> =>
    new Promise((resolve) => {
      stat(toPath(path), (error, stats) => {
        resolve(error === null && stats.isFile() ? stats.size : 0);
      });
    });
  let total = 0;
  for (let at = 0; at < paths.length; at += 32) {
    throwIfAborted(signal);
    const sizes = await Promise.all(
      paths.slice(at, at + 32).map((path) => sizeOf(path).catch(() => 0)),
    );
    for (const size of sizes) total += size;
  }
  return total;
}

/** Starts files as there is room for them, and queues their results in input order. */
class Pipeline {
  /** The last entry is undefined, or the failure of the paths themselves. */
  readonly groups = new Queue<Promise<Group | undefined>>();
  readonly queued = new Semaphore(0);
  readonly room: Semaphore;
  /** Files that are read one by one, and groups that are read together. */
  private readonly singles: Semaphore;
  private readonly together: Semaphore;
  private readonly lanes: Lanes;
  private gathered: Entry[] = [];

  constructor(
    private readonly call: Call,
    private readonly signal: AbortSignal,
  ) {
    const { lanes, width: sideBySide } = ownLanes(call.task);
    this.lanes = lanes;
    const fitting = Math.max(sideBySide, Math.floor(MOST_WAITING_BYTES / call.setup.length));
    this.room = new Semaphore(Math.min(MOST_WAITING_RESULTS, fitting));
    this.singles = new Semaphore(sideBySide);
    // One more than there are threads, so that none waits for the event loop.
    this.together = new Semaphore(call.task.threads + 1);
  }

  private push(group: Promise<Group | undefined>): void {
    this.groups.push(handled(group));
    this.queued.release();
  }

  private async hashSingly(entry: Entry): Promise<Result> {
    await this.singles.acquire(this.signal);
    try {
      this.call.task.check();
      return await hashOne(this.call, this.lanes, entry);
    } finally {
      this.singles.release();
    }
  }

  private async hashGroup(entries: Entry[]): Promise<Group> {
    const reader = smallFileReader(this.call);
    if (reader === undefined) return entries.map((entry) => handled(this.hashSingly(entry)));
    const paths = entries.map(({ stable }) => stable);
    const group: Group = [];
    await this.together.acquire(this.signal);
    try {
      while (group.length < paths.length) {
        for (const digest of await hashSmallFiles(reader, this.call, paths.slice(group.length))) {
          const entry = entries[group.length];
          group.push(
            digest === undefined ? handled(this.hashSingly(entry)) : { path: entry.path, digest },
          );
        }
      }
    } catch (error) {
      // The files that were started must still be waited for.
      group.push(handled(Promise.reject(error as Error)));
    } finally {
      this.together.release();
    }
    return group;
  }

  /** Also called when a turn ends, since the next path may be long in coming. */
  private readonly startGathered = (): void => {
    if (this.gathered.length === 0 || this.signal.aborted) return;
    this.push(this.hashGroup(this.gathered));
    this.gathered = [];
  };

  private gather(path: unknown): void {
    const count = this.gathered.push({
      path,
      stable: ArrayBuffer.isView(path) ? toPath(path) : path,
    });
    if (count === 1) nextTurn(this.startGathered);
    else if (count === GROUP_SIZE) this.startGathered();
  }

  private async startEach(paths: Paths): Promise<undefined> {
    const { call, signal, room } = this;
    if (call.task.progress.isWatched && Array.isArray(paths))
      call.task.progress.total = await totalSize(paths, signal);
    const { pacer } = call.task;
    try {
      for await (const path of paths) {
        if (!room.tryAcquire()) await room.acquire(signal);
        throwIfAborted(signal);
        this.gather(path);
        // The paths may come from a blocking walk of a tree.
        while (this.gathered.length === 0 && pacer.isDue) await pacer.nextTurn;
      }
    } finally {
      this.startGathered();
    }
  }

  start(paths: Paths): void {
    const ending = unlessAborted(this.signal, this.startEach(paths));
    void handled(
      ending.finally(() => {
        this.push(ending);
      }),
    );
  }
}

async function* results(call: Call, paths: Paths): AsyncGenerator<Result, void, undefined> {
  const { task } = call;
  const outer = task.signal;
  // A signal of our own also stops the work when the caller leaves the loop early.
  const stop = new AbortController();
  const pipeline = new Pipeline(call, stop.signal);
  const stopWaiting =
    outer &&
    whenAborted(outer, () => {
      stop.abort(outer.reason);
    });
  try {
    task.check();
    task.signal = stop.signal;
    pipeline.start(paths);
    for (;;) {
      await pipeline.queued.acquire();
      const group = await pipeline.groups.peek();
      task.check();
      if (group === undefined) break;
      for (const entry of group) {
        const result = entry instanceof Promise ? await entry : entry;
        task.check();
        yield result;
      }
      void pipeline.groups.shift();
      for (let i = 0; i < group.length; i++) pipeline.room.release();
    }
    task.complete();
  } finally {
    stopWaiting?.();
    stop.abort();
    // The loop over a stream of paths would notice the stop only at its next path.
    (paths as { destroy?: () => void }).destroy?.();
    while (pipeline.groups.length > 0) {
      const group = await pipeline.groups.shift()?.catch(() => undefined);
      await Promise.allSettled(group?.filter((entry) => entry instanceof Promise) ?? []);
    }
    retire(call.setup);
  }
}

export function hashFilesWith(
  algorithm: Algorithm,
  paths: unknown,
  options: unknown,
): AsyncGenerator<Result, void, undefined> {
  const isList =
    typeof paths === 'object' &&
    paths !== null &&
    !ArrayBuffer.isView(paths) &&
    (Symbol.iterator in paths || Symbol.asyncIterator in paths);
  if (!isList) throw wrongType('paths', 'an array, iterable or async iterable of paths', paths);
  return results(
    new Call(algorithm, options),
    Array.isArray(paths) ? paths.slice() : (paths as Paths),
  );
}
