import { unlessAborted } from './abort.js';
import { Queue } from './queue.js';

/** Hands out a fixed number of permits, in the order in which they were asked for. */
export class Semaphore {
  private readonly waiting = new Queue<() => void>();

  constructor(private free: number) {}

  tryAcquire(): boolean {
    if (this.free === 0) return false;
    this.free--;
    return true;
  }

  async acquire(signal?: AbortSignal): Promise<void> {
    if (this.tryAcquire()) return;
    const turn = new Promise<void>((resolve) => {
      this.waiting.push(resolve);
    });
    try {
      await unlessAborted(signal, turn);
    } catch (error) {
      void turn.then(() => {
        this.release();
      });
      throw error;
    }
  }

  release(): void {
    const next = this.waiting.shift();
    if (next === undefined) this.free++;
    else next();
  }
}
