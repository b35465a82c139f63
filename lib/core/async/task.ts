import { CALLS_SHARE_WORK, kernels } from '#platform';
import { type Options, toInteger } from '../arguments.js';
import { wrongType } from '../errors.js';
import { throwIfAborted, toSignal } from './abort.js';
import { LaneQueue } from './lanes.js';
import { type Pacer, Pool } from './pool.js';
import { Semaphore } from './semaphore.js';

/** The options of every call that returns before its work is done. */
export interface AsyncOptions {
  /** Stops the work. The call then rejects with an `AbortError` whose `cause` is the reason. */
  signal?: AbortSignal | undefined;
  /**
   * The most threads to use at once; the result never depends on it. The default is one for each
   * core. One thread of libuv's pool is always left free, so `UV_THREADPOOL_SIZE` caps both.
   */
  threads?: number | undefined;
  /**
   * Called as the work goes on, with the bytes hashed so far (for a batch, the messages). `total` is
   * undefined where it cannot be known, as for a stream. If it throws, so does the call.
   */
  onProgress?: ((done: number, total: number | undefined) => void) | undefined;
}

/** Told how much more of the work is done. */
export type Tally = (amount: number) => void;

export const ASYNC_OPTIONS = ['signal', 'threads', 'onProgress'];
export const ASYNC_RESULT_OPTIONS = ['encoding', 'signal', 'threads', 'onProgress'];

/** Calls that each hash one message meet here, and so share lanes with one another. */
let shared: { pool: Pool; lanes: LaneQueue } | undefined;

/** Made on first use, since a program may set the size of the pool until then. */
function meetingPlace(): NonNullable<typeof shared> {
  if (CALLS_SHARE_WORK && shared !== undefined) return shared;
  const pool = new Pool();
  return (shared = { pool, lanes: new LaneQueue(pool, pool.defaultThreads, true) });
}

/** What one async call carries through all its steps. */
export class Task {
  signal: AbortSignal | undefined;
  readonly threads: number;
  readonly pacer: Pacer;
  lanes: LaneQueue;
  private readonly pool: Pool;
  /** Caps the slices of a message that is hashed in order, and the runs of a batch. */
  largestSlice: number;
  total: number | undefined;
  private readonly onProgress: AsyncOptions['onProgress'];
  private freeThreads: Semaphore | undefined;
  done = 0;
  private lastReport: [done: number, total: number | undefined] | undefined;

  constructor({ signal, threads, onProgress }: Options) {
    const { pool, lanes } = meetingPlace();
    this.pool = pool;
    this.pacer = pool.pacer;
    this.lanes = lanes;
    // Without threads, each job holds the event loop.
    this.largestSlice = pool.hasThreads ? Infinity : 2 ** 19;
    this.signal = toSignal(signal);
    if (onProgress !== undefined && typeof onProgress !== 'function')
      throw wrongType('onProgress', 'a function', onProgress);
    this.onProgress = onProgress as AsyncOptions['onProgress'];
    this.threads =
      threads === undefined
        ? pool.defaultThreads
        : Math.min(toInteger(threads, 'threads', 1, 2 ** 16), pool.mostThreads);
  }

  /** Runs a job on the pool, within this call's `threads`. */
  async onPool<T>(start: () => Promise<T>): Promise<T> {
    const threads = (this.freeThreads ??= new Semaphore(this.threads));
    await threads.acquire();
    try {
      this.check();
      return await this.pool.run(start);
    } finally {
      threads.release();
    }
  }

  get wantsProgress(): boolean {
    return this.onProgress !== undefined;
  }

  /** Gives the task a queue of its own, for many messages, and returns how many to have under way at once. */
  takeLanes(): number {
    const share = { hasThreads: this.pool.hasThreads, run: this.onPool.bind(this) };
    if (this.lanes.usesLoop) this.lanes = new LaneQueue(share, this.threads, false);
    this.largestSlice = 2 ** 18;
    // One group more than there are threads, so that a full one is waiting when a job ends.
    return Math.max(kernels.lanes, 4) * (this.threads + 1);
  }

  check(): void {
    throwIfAborted(this.signal);
  }

  readonly advance: Tally = (amount) => {
    this.done += amount;
    if (this.total !== undefined && this.done > this.total) this.total = this.done;
    this.report();
  };

  /** Makes sure that the last report has `done` equal to `total`. */
  complete(): void {
    this.check();
    this.total = this.done;
    this.report();
  }

  private report(): void {
    const { done, total, lastReport, onProgress } = this;
    if (onProgress === undefined || (lastReport?.[0] === done && lastReport[1] === total)) return;
    this.lastReport = [done, total];
    onProgress(done, total);
  }
}
