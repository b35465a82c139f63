import { stat } from 'node:fs/promises';
import { native } from '../addon.js';
import type { Algorithm } from '../algorithms/algorithm.js';
import { retire } from '../algorithms/parameters.js';
import { Sha3Error, wrongType } from '../errors.js';
import { toPath } from '../files/path.js';
import { handled, throwIfAborted, unlessAborted, whenAborted } from './abort.js';
import { FileSource } from './file-source.js';
import { Call } from './hash.js';
import type { FileResult } from './options.js';
import { Queue } from './queue.js';
import { Semaphore } from './semaphore.js';

type Result = FileResult<unknown, Buffer | string>;
type Paths = Iterable<unknown> | AsyncIterable<unknown>;

/** How far the work may run ahead of a large file, or of a slow reader of the results. */
const MOST_WAITING_RESULTS = 1024;

function isFileFailure(error: unknown): error is Sha3Error {
  return error instanceof Sha3Error && error.name !== 'AbortError';
}

async function hashOne(call: Call, path: unknown): Promise<Result> {
  let source;
  try {
    source = await FileSource.open(toPath(path), call.task.signal);
  } catch (error) {
    call.task.check();
    return { path, error: error as Sha3Error };
  }
  try {
    return { path, digest: await call.hash([source]) };
  } catch (error) {
    if (isFileFailure(error)) return { path, error };
    throw error;
  }
}

async function totalSize(paths: readonly unknown[], signal: AbortSignal): Promise<number> {
  const sizeOf = async (path: unknown): Promise<number> => {
    const stats = await stat(toPath(path));
    return stats.isFile() ? stats.size : 0;
  };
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
  readonly results = new Queue<Promise<Result | undefined>>();
  readonly queued = new Semaphore(0);
  readonly room = new Semaphore(MOST_WAITING_RESULTS);

  constructor(
    private readonly call: Call,
    private readonly signal: AbortSignal,
  ) {}

  private push(result: Promise<Result | undefined>): void {
    this.results.push(handled(result));
    this.queued.release();
  }

  private async startEach(paths: Paths): Promise<undefined> {
    const { call, signal } = this;
    const active = new Semaphore(call.task.shareLanes(native.lanes));
    if (call.task.wantsProgress && Array.isArray(paths))
      call.task.total = await totalSize(paths, signal);
    for await (const path of paths) {
      await this.room.acquire(signal);
      await active.acquire(signal);
      throwIfAborted(signal);
      this.push(
        hashOne(call, path).finally(() => {
          active.release();
        }),
      );
    }
  }

  /** The last entry is undefined, or the failure of `paths` itself. */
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
      const result = await pipeline.results.shift();
      task.check();
      if (result === undefined) break;
      pipeline.room.release();
      yield result;
    }
    task.complete();
  } finally {
    stopWaiting?.();
    stop.abort();
    // The loop over a stream of paths would notice the stop only at its next path.
    (paths as { destroy?: () => void }).destroy?.();
    while (pipeline.results.length > 0) await pipeline.results.shift()?.catch(() => {});
    retire(call.initial);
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
