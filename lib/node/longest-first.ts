import { Queue } from '../core/async/queue.js';

interface Waiting {
  readonly size: number;
  readonly turn: number;
  readonly start: () => void;
}

/**
 * Lets a few files be read at once. They start in order, so that results keep coming, except for one
 * so long that it would otherwise end alone, on one lane of one thread.
 */
export class LongestFirst {
  /** A queue for each power of two that a size comes under. */
  private readonly bySize: (Queue<Waiting> | undefined)[] = [];
  private waitingBytes = 0;
  private turns = 0;
  private free: number;

  constructor(private readonly places: number) {
    this.free = places;
  }

  async run<T>(size: number, work: () => Promise<T>): Promise<T> {
    await new Promise<void>((start) => {
      const queue = (this.bySize[Math.ceil(Math.log2(size + 1))] ??= new Queue());
      queue.push({ size, turn: this.turns++, start });
      this.waitingBytes += size;
      // The files that come with this one are to be compared with it.
      void Promise.resolve().then(this.startSome);
    });
    try {
      return await work();
    } finally {
      this.free++;
      this.startSome();
    }
  }

  private nextQueue(): Queue<Waiting> | undefined {
    let oldest, longest;
    for (const queue of this.bySize) {
      const first = queue?.peek();
      if (first === undefined) continue;
      longest = { queue, size: first.size };
      if (oldest === undefined || first.turn < oldest.turn) oldest = { queue, turn: first.turn };
    }
    const wouldEndAlone = 2 * (longest?.size ?? 0) * this.places > this.waitingBytes;
    return (wouldEndAlone ? longest : oldest)?.queue;
  }

  private readonly startSome = (): void => {
    for (let next; this.free > 0 && (next = this.nextQueue()?.shift()) !== undefined; this.free--) {
      this.waitingBytes -= next.size;
      next.start();
    }
  };
}
