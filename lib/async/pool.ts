// Shares libuv's thread pool, and the event loop, with the rest of the process.
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Semaphore } from './semaphore.js';

const poolSize = Number.parseInt(process.env.UV_THREADPOOL_SIZE ?? '4', 10) || 1;

/** One thread is left to `fs` and `dns`. */
export const MOST_THREADS = Math.max(1, Math.min(poolSize, 1024) - 1);
export const DEFAULT_THREADS = Math.min(availableParallelism(), MOST_THREADS);

const slots = new Semaphore(MOST_THREADS);

/** Starts a job when a thread is free. Input is copied only then, which bounds the memory in use. */
export async function onPool<T>(start: () => Promise<T>): Promise<T> {
  await slots.acquire();
  try {
    return await start();
  } finally {
    slots.release();
  }
}

const LONGEST_TURN_MS = 1;

/** Keeps a loop whose steps may all be microtasks from holding the event loop. */
export class Pacer {
  private turnStart = performance.now();
  private pause: Promise<void> | undefined;

  /** A promise to await once the turn has run long. */
  due(): Promise<void> | undefined {
    if (performance.now() - this.turnStart < LONGEST_TURN_MS) return undefined;
    return (this.pause ??= setImmediate().then(() => {
      this.turnStart = performance.now();
      this.pause = undefined;
    }));
  }
}

/** Waits for all, so that nothing is still running, and then throws the first failure. */
export async function allFinished(promises: Iterable<Promise<unknown>>): Promise<void> {
  for (const outcome of await Promise.allSettled(promises)) {
    if (outcome.status === 'rejected') throw outcome.reason;
  }
}
