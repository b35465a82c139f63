/** Told how much more of the work is done. */
export type Tally = (amount: number) => void;

export type OnProgress = (done: number, total: number | undefined) => void;

/** How far a call has got, which it reports whenever that changes. */
export class Progress {
  done = 0;
  total: number | undefined = undefined;
  private lastReport: [done: number, total: number | undefined] | undefined = undefined;

  constructor(private readonly onProgress: OnProgress | undefined) {}

  get isWatched(): boolean {
    return this.onProgress !== undefined;
  }

  advance(amount: number): void {
    this.done += amount;
    if (this.total !== undefined && this.done > this.total) this.total = this.done;
    const { done, total, lastReport, onProgress } = this;
    if (onProgress === undefined || (lastReport?.[0] === done && lastReport[1] === total)) return;
    this.lastReport = [done, total];
    onProgress(done, total);
  }

  /** Makes sure that the last report has `done` equal to `total`. */
  complete(): void {
    this.total = this.done;
    this.advance(0);
  }
}
