import { setImmediate } from 'node:timers';
import { native } from '../addon.js';
import { laneShape } from '../engine/layout.js';
import { onPool } from './pool.js';
import { Queue } from './queue.js';

interface Request {
  readonly state: Uint8Array;
  readonly bytes: Uint8Array;
  readonly resolve: (job: Promise<void>) => void;
}

/**
 * Absorbs slices of independent messages on the pool. While the threads are busy, slices queue up,
 * and the next job takes one for each lane: the more load, the less each byte costs.
 */
export class LaneQueue {
  private readonly waiting = new Queue<Request>();
  private idleThreads: number;
  private isScheduled = false;

  constructor(threads: number) {
    this.idleThreads = threads;
  }

  absorb(state: Uint8Array, bytes: Uint8Array): Promise<void> {
    return new Promise((resolve) => {
      this.waiting.push({ state, bytes, resolve });
      this.schedule();
    });
  }

  /** Waits out this turn, so that the messages of a job that just ended can join the next. */
  private schedule(): void {
    if (this.isScheduled || this.idleThreads === 0 || this.waiting.length === 0) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      while (this.idleThreads > 0 && this.waiting.length > 0) this.start(this.takeGroup());
    });
  }

  private takeGroup(): Request[] {
    const { waiting } = this;
    const most = waiting.length <= this.idleThreads ? 1 : native.lanes;
    const group = [waiting.shift() as Request];
    const shape = laneShape(group[0].state);
    while (shape !== undefined && group.length < most) {
      const next = waiting.peek();
      if (next === undefined || laneShape(next.state) !== shape) break;
      group.push(next);
      waiting.shift();
    }
    return group;
  }

  private start(group: Request[]): void {
    this.idleThreads--;
    const job = onPool(() =>
      native.absorbManyAsync(
        group.map(({ state }) => state),
        group.map(({ bytes }) => bytes),
      ),
    ).finally(() => {
      this.idleThreads++;
      this.schedule();
    });
    for (const { resolve } of group) resolve(job);
  }
}
