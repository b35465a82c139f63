// Shares the platform's threads, and the event loop, with the rest of the program.
import { CALLS_SHARE_WORK, measurePool, nextTurn } from '#platform';
import { throwIfAborted } from './abort.js';
import { LargestSlice, PACED_TURN_MS, threadsToUse } from './policy.js';
import { Semaphore } from './semaphore.js';

/**
 * Keeps steps that may all be microtasks from holding the event loop. Before each step:
 * `while (pacer.isDue) await pacer.nextTurn`.
 */
export class Pacer {
  nextTurn: Promise<void> | undefined;
  private deadline = 0;

  get isDue(): boolean {
    if (this.nextTurn !== undefined) return performance.now() > this.deadline;
    this.deadline = performance.now() + PACED_TURN_MS;
    this.nextTurn = new Promise((resolve) => {
      nextTurn(() => {
        this.nextTurn = undefined;
        resolve();
      });
    });
    return false;
  }

  /** Goes by the work and not the clock, which stands still in some edge runtimes. */
  endTurn(): void {
    this.deadline = -Infinity;
  }
}

export class Pool {
  readonly pacer = new Pacer();
  readonly hasThreads: boolean;
  readonly mostThreads: number;
  readonly defaultThreads: number;
  readonly largestSlice: number;
  private readonly slots: Semaphore;

  constructor() {
    const { threads, cores } = measurePool();
    this.hasThreads = threads > 0;
    this.mostThreads = threadsToUse(threads);
    this.largestSlice = this.hasThreads ? Infinity : LargestSlice.withoutThreads;
    this.defaultThreads = Math.min(cores, this.mostThreads);
    this.slots = new Semaphore(this.mostThreads);
  }

  /** Starts a job when a thread is free. Input is copied only then, which bounds the memory in use. */
  async run<T>(start: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    await this.slots.acquire();
    try {
      while (!this.hasThreads && signal?.aborted !== true && this.pacer.isDue)
        await this.pacer.nextTurn;
      throwIfAborted(signal);
      if (!this.hasThreads) this.pacer.endTurn();
      return await start();
    } finally {
      this.slots.release();
    }
  }
}

let shared: Pool | undefined;

/** Made on first use, since a program may set the size of the pool until then. */
export const poolForCall = (): Pool => (CALLS_SHARE_WORK ? (shared ??= new Pool()) : new Pool());
