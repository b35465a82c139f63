import { type Options, toInteger } from '../arguments.js';
import { wrongType } from '../errors.js';
import { throwIfAborted, toSignal } from './abort.js';
import { type Pacer, type Pool, poolForCall } from './pool.js';
import { type OnProgress, Progress } from './progress.js';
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

export const ASYNC_OPTIONS = ['signal', 'threads', 'onProgress'];
export const ASYNC_RESULT_OPTIONS = ['encoding', 'signal', 'threads', 'onProgress'];

/** One async call's `AsyncOptions`, checked and put into effect. */
export class Task {
  signal: AbortSignal | undefined;
  readonly threads: number;
  readonly progress: Progress;
  readonly pool: Pool = poolForCall();
  private freeThreads: Semaphore | undefined = undefined;

  constructor({ signal, threads, onProgress }: Options) {
    this.signal = toSignal(signal);
    if (onProgress !== undefined && typeof onProgress !== 'function')
      throw wrongType('onProgress', 'a function', onProgress);
    this.progress = new Progress(onProgress as OnProgress | undefined);
    this.threads =
      threads === undefined
        ? this.pool.defaultThreads
        : Math.min(toInteger(threads, 'threads', 1, 2 ** 16), this.pool.mostThreads);
  }

  get pacer(): Pacer {
    return this.pool.pacer;
  }

  /** Runs a job on the pool, within this call's `threads`. */
  async onPool<T>(start: () => Promise<T>): Promise<T> {
    const threads = (this.freeThreads ??= new Semaphore(this.threads));
    await threads.acquire();
    try {
      return await this.pool.run(start, this.signal);
    } finally {
      threads.release();
    }
  }

  check(): void {
    throwIfAborted(this.signal);
  }

  /** The last step of a call that succeeds. */
  complete(): void {
    this.check();
    this.progress.complete();
  }
}
