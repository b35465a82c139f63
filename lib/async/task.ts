import { wrongType } from '../errors.js';
import { type Options, toInteger } from '../values/check.js';
import { throwIfAborted, toSignal } from './abort.js';
import { LaneQueue } from './lanes.js';
import type { AsyncOptions } from './options.js';
import { DEFAULT_THREADS, MOST_THREADS, onPool, Pacer } from './pool.js';
import { Semaphore } from './semaphore.js';

export const ASYNC_OPTIONS = ['signal', 'threads', 'onProgress'];
export const ASYNC_RESULT_OPTIONS = ['encoding', ...ASYNC_OPTIONS];

/** Calls that each hash one message meet here, and so share lanes with one another. */
const sharedLanes = new LaneQueue(DEFAULT_THREADS);

/** What one async call carries through all its steps. */
export class Task {
  signal: AbortSignal | undefined;
  readonly threads: number;
  readonly pacer = new Pacer();
  lanes = sharedLanes;
  /** Caps the slices of a message that is hashed in order. */
  largestSlice = Infinity;
  total: number | undefined;
  private readonly onProgress: AsyncOptions['onProgress'];
  private freeThreads: Semaphore | undefined;
  done = 0;
  private lastReport: [done: number, total: number | undefined] | undefined;

  constructor({ signal, threads, onProgress }: Options) {
    this.signal = toSignal(signal);
    if (onProgress !== undefined && typeof onProgress !== 'function')
      throw wrongType('onProgress', 'a function', onProgress);
    this.onProgress = onProgress as AsyncOptions['onProgress'];
    this.threads =
      threads === undefined
        ? DEFAULT_THREADS
        : Math.min(toInteger(threads, 'threads', 1, 2 ** 16), MOST_THREADS);
  }

  /** Runs a job on the pool, within this call's `threads`. */
  async onPool<T>(start: () => Promise<T>): Promise<T> {
    const threads = (this.freeThreads ??= new Semaphore(this.threads));
    await threads.acquire();
    try {
      this.check();
      return await onPool(start);
    } finally {
      threads.release();
    }
  }

  get wantsProgress(): boolean {
    return this.onProgress !== undefined;
  }

  /** Sets the task up for many messages, and returns how many to have under way at once. */
  shareLanes(lanes: number): number {
    this.lanes = new LaneQueue(this.threads);
    this.largestSlice = 2 ** 18;
    // One group more than there are threads, so that a full one is waiting when a job ends.
    return Math.max(lanes, 4) * (this.threads + 1);
  }

  check(): void {
    throwIfAborted(this.signal);
  }

  advance(amount: number): void {
    this.done += amount;
    if (this.total !== undefined && this.done > this.total) this.total = this.done;
    this.report();
  }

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
