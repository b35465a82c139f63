// Hashes groups of files, for `hashFiles` and the command. Only a file that is long or odd costs
// any promise or job of its own.
import type { Setup } from '../core/algorithm.js';
import { allFinished, handled, whenAborted } from '../core/async/abort.js';
import { absorb } from '../core/async/absorb.js';
import { resultLater } from '../core/async/call.js';
import { type Lanes, ownLanes } from '../core/async/lanes.js';
import { Semaphore } from '../core/async/semaphore.js';
import type { Task } from '../core/async/task.js';
import { Sha3Error } from '../core/errors.js';
import { openFile, openFiles } from './file-source.js';
import { LongestFirst } from './longest-first.js';
import { LookAhead } from './look-ahead.js';
import { allocate, type OwnBuffer } from './platform.js';
import { giveReadBuffer, takeReadBuffer } from './read-buffers.js';
import { SmallFiles } from './small-files.js';

/** What came of a file that was read by itself. It has neither if `mayOpen` refused it. */
export interface SingleResult {
  readonly digest?: OwnBuffer;
  readonly error?: unknown;
}

/** The results of some paths. */
export interface HashedGroup {
  /** The digests of the files that were read together, each at its index. */
  readonly digests: OwnBuffer;
  /** The other files by index, which may still be under way. */
  readonly readSingly: ReadonlyMap<number, Promise<SingleResult>>;
}

/** `Item` is whatever the caller wants back in order, with the groups that it started for it. */
export class FilePipeline<Item> {
  readonly ahead: LookAhead<Item>;
  /** A signal of our own also stops the work when the caller leaves its loop early. */
  private readonly stop = new AbortController();
  private readonly lanes: Lanes;
  private readonly singleFiles: LongestFirst;
  /** A group keeps its turn until it is read, so that the groups end in order. */
  private readonly groupTurns: Semaphore;
  private readonly groupBuffers: Semaphore;
  private readonly underWay = new Set<Promise<unknown>>();

  /** @param mayOpen - Asked about each path that was not read with its group. */
  constructor(
    private readonly task: Task,
    private readonly mayOpen?: (path: unknown) => boolean,
  ) {
    this.ahead = new LookAhead(this.stop.signal);
    const { lanes, width } = ownLanes(task);
    this.lanes = lanes;
    this.singleFiles = new LongestFirst(width);
    // One more than there are threads, so that none waits for the event loop.
    this.groupTurns = new Semaphore(task.threads + 1);
    this.groupBuffers = new Semaphore(task.threads + 1);
  }

  private track<T>(work: Promise<T>): Promise<T> {
    const forget = (): void => void this.underWay.delete(work);
    this.underWay.add(work);
    work.then(forget, forget);
    return work;
  }

  get isIdle(): boolean {
    return this.underWay.size === 0;
  }

  /** Resolves when no file is open or waiting to be. */
  async idle(): Promise<void> {
    while (!this.isIdle) await Promise.allSettled(this.underWay);
  }

  private async hashFile(setup: Setup, path: unknown): Promise<SingleResult> {
    const { task, lanes } = this;
    task.check();
    if (this.mayOpen?.(path) === false) return {};
    let source;
    try {
      source = await openFile(path, task.signal);
    } catch (error) {
      task.check();
      return { error };
    }
    // Whatever the caller's `onProgress` throws is no fault of the file's.
    const reporting = { hasFailed: false };
    const tally = (length: number): void => {
      try {
        task.progress.advance(length);
      } catch (error) {
        reporting.hasFailed = true;
        throw error;
      }
    };
    const engine = setup.initial.clone();
    try {
      await absorb([source], { engines: [engine], others: [], tally }, { task, lanes });
      return { digest: (await resultLater(engine, setup.length, undefined, task)) as OwnBuffer };
    } catch (error) {
      task.check();
      if (reporting.hasFailed || !(error instanceof Sha3Error)) throw error;
      return { error };
    } finally {
      engine.wipe();
    }
  }

  private hashSingly(setup: Setup, path: unknown, size: number): Promise<SingleResult> {
    return this.track(this.singleFiles.run(size, () => this.hashFile(setup, path)));
  }

  /** Resolves to a buffer for a group's contents, and the function that gives it back. */
  private async borrowBuffer(size: number): Promise<[Uint8Array, () => void]> {
    const { groupBuffers, task } = this;
    // Only the end of the whole call can make either fail, and then no permit of its own matters.
    await groupBuffers.acquire(task.signal);
    await openFiles().acquire(task.signal);
    const buffer = takeReadBuffer(size);
    const giveBack = (): void => {
      giveReadBuffer(buffer);
      openFiles().release();
      groupBuffers.release();
    };
    return [buffer, giveBack];
  }

  private async hashTogether(
    files: SmallFiles,
    setup: Setup,
    paths: readonly unknown[],
  ): Promise<HashedGroup> {
    const { length } = setup;
    await this.groupTurns.acquire(this.task.signal);
    const digests = allocate(paths.length * length);
    const readSingly = new Map<number, Promise<SingleResult>>();
    /** Where the files fill several buffers, one is read while another is hashed. */
    const batches: Promise<void>[] = [];
    try {
      for (let first = 0; first < paths.length;) {
        const [buffer, giveBack] = await this.borrowBuffer(files.groupBytes);
        const reading = files.read(paths.slice(first), buffer);
        const output = digests.subarray(first * length);
        const hashing = reading.then(async (contents) => {
          await files.hash(contents, output.subarray(0, contents.unread.length * length));
          this.task.progress.advance(contents.data.length);
        });
        batches.push(handled(hashing.finally(giveBack)));
        const { unread } = await reading;
        unread.forEach((size, i) => {
          if (size >= 0) readSingly.set(first + i, this.hashSingly(setup, paths[first + i], size));
        });
        first += unread.length;
      }
    } finally {
      this.groupTurns.release();
      await allFinished(batches);
    }
    return { digests, readSingly };
  }

  /** Starts on some paths. */
  hashGroup(setup: Setup, paths: readonly unknown[]): Promise<HashedGroup> {
    const files = SmallFiles.for(setup, this.task);
    if (files !== undefined) return this.track(this.hashTogether(files, setup, paths));
    const readSingly = new Map(paths.map((path, i) => [i, this.hashSingly(setup, path, 0)]));
    return Promise.resolve({ digests: allocate(0), readSingly });
  }

  /** Yields the items that `fill` pushes to `ahead`. However it ends, it leaves no file open. */
  async *run(fill: () => Promise<void>): AsyncGenerator<Item, void, undefined> {
    const { task, stop } = this;
    const outer = task.signal;
    task.check();
    const stopWaiting =
      outer &&
      whenAborted(outer, () => {
        stop.abort(outer.reason);
      });
    try {
      task.signal = stop.signal;
      yield* this.ahead.items(fill());
      task.complete();
    } finally {
      stopWaiting?.();
      stop.abort();
      await this.idle();
    }
  }
}
