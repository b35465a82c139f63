// Shares the platform's threads, and the event loop, with the rest of the program.
import { measurePool, nextTurn } from '#platform';
import { Semaphore } from './semaphore.js';

/** Less would keep pausing and resuming the sockets of a busy server. */
const LONGEST_TURN_MS = 3;

/**
 * Keeps steps that may all be microtasks from holding the event loop. Before each step:
 * `while (pacer.isDue) await pacer.nextTurn`.
 */
export class Pacer {
  nextTurn: Promise<void> | undefined;
  private deadline = 0;

  get isDue(): boolean {
    if (this.nextTurn !== undefined) return performance.now() > this.deadline;
    this.deadline = performance.now() + LONGEST_TURN_MS;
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
  private readonly slots: Semaphore;

  constructor() {
    const { threads, cores } = measurePool();
    this.hasThreads = threads > 0;
    this.mostThreads = Math.max(1, threads - 1); // one is left to `fs` and `dns`
    this.defaultThreads = Math.min(cores, this.mostThreads);
    this.slots = new Semaphore(this.mostThreads);
  }

  /** Starts a job when a thread is free. Input is copied only then, which bounds the memory in use. */
  async run<T>(start: () => Promise<T>): Promise<T> {
    await this.slots.acquire();
    try {
      if (!this.hasThreads) {
        while (this.pacer.isDue) await this.pacer.nextTurn;
        this.pacer.endTurn();
      }
      return await start();
    } finally {
      this.slots.release();
    }
  }
}
