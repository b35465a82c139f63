import { handled, unlessAborted } from '../core/async/abort.js';
import { Queue } from '../core/async/queue.js';

/** Lets one side start work well ahead of the other, which takes the results in order. */
export class LookAhead<Item> {
  private readonly waiting = new Queue<{ item: Item; weight: number }>();
  private weight = 0;
  private onItem: (() => void) | undefined;
  private onTaken: (() => void) | undefined;

  constructor(private readonly signal: AbortSignal) {}

  push(item: Item, weight: number): void {
    this.waiting.push({ item, weight });
    this.weight += weight;
    this.onItem?.();
  }

  exceeds(weight: number): boolean {
    return this.weight > weight;
  }

  /** Resolves when the items that are not dealt with yet weigh no more than this. */
  async downTo(weight: number): Promise<void> {
    while (this.exceeds(weight))
      await unlessAborted(this.signal, new Promise<void>((wake) => (this.onTaken = wake)));
  }

  /** Yields what `pushing` pushes. If that fails, its earlier items still come first. */
  async *items(pushing: Promise<void>): AsyncGenerator<Item, void, undefined> {
    const state = { hasEnded: false };
    const ending = handled(
      unlessAborted(this.signal, pushing).finally(() => {
        state.hasEnded = true;
        this.onItem?.();
      }),
    );
    while (this.waiting.length > 0 || !state.hasEnded) {
      const next = this.waiting.shift();
      if (next === undefined) {
        await new Promise<void>((wake) => (this.onItem = wake));
        continue;
      }
      yield next.item;
      this.weight -= next.weight;
      this.onTaken?.();
    }
    await ending;
  }
}
