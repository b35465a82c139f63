/** Runs jobs in order, a few at a time. A thousand at once would leave the page no time to draw. */
export class Queue {
  /** @type {(() => Promise<void>)[]} */
  #waiting = [];
  #free;

  /** @param {number} most How many may run at once. */
  constructor(most) {
    this.#free = most;
  }

  /** @param {() => Promise<void>} job It must not reject. */
  async add(job) {
    this.#waiting.push(job);
    if (this.#free === 0) return;
    this.#free--;
    for (let next; (next = this.#waiting.shift());) await next();
    this.#free++;
  }
}
