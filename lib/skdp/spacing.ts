// The reference's programs take one read for one packet, and drop whatever came with it.
import { Flag } from './packet.js';

/** Long enough for a peer that waits in a read to return from it. */
export const STOCK_GAP_MS = 10;

/** The packets whose moment the caller does not choose, and so cannot keep apart from its data. */
const CONTROL_FLAGS: readonly number[] = [Flag.keepAlive, Flag.close, Flag.error];

/** Runs writes in order, with a pause before and after each control packet. */
export class Spacing {
  readonly #queue: { isControl: boolean; write: () => void }[] = [];
  #lastTime = -Infinity;
  #wasControl = false;
  #timer: NodeJS.Timeout | undefined;

  /** With a `gap` of 0 ms, every write runs at once. */
  constructor(private gap: number) {}

  /** `write` sends `bytes`, which start with a packet or are empty. */
  add(bytes: Buffer, write: () => void): void {
    if (this.gap === 0) {
      write();
      return;
    }
    this.#queue.push({ isControl: CONTROL_FLAGS.includes(bytes[0]), write });
    if (this.#timer === undefined) this.#run();
  }

  /** Runs all that waits, and pauses no more. */
  stop(): void {
    this.gap = 0;
    clearTimeout(this.#timer);
    for (const { write } of this.#queue.splice(0)) write();
  }

  #run(): void {
    this.#timer = undefined;
    while (this.#queue.length > 0) {
      const { isControl, write } = this.#queue[0];
      const wait = this.#lastTime + this.gap - performance.now();
      if (wait > 0 && (isControl || this.#wasControl)) {
        this.#timer = setTimeout(() => {
          this.#run();
        }, Math.ceil(wait));
        return;
      }
      this.#queue.shift();
      this.#wasControl = isControl;
      write();
      this.#lastTime = performance.now();
    }
  }
}
