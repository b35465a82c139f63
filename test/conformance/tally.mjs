import { isDeepStrictEqual } from 'node:util';

const MOST_FAILURES_SHOWN = 5;

/** Counts the outcomes of a vector file's cases. */
export class Tally {
  passed = 0;
  failed = 0;
  skipped = 0;
  #failures = [];
  #skipReasons = new Map();

  /** One case, which passes if `compute()` deeply equals `expected` and fails if it throws. */
  check(label, compute, expected) {
    try {
      if (isDeepStrictEqual(compute(), expected)) this.passed++;
      else this.fail(`${label}: wrong result`);
    } catch (error) {
      this.fail(`${label}: ${error.message}`);
    }
  }

  fail(message) {
    if (this.failed++ < MOST_FAILURES_SHOWN) this.#failures.push(message);
  }

  skip(reason) {
    this.skipped++;
    this.#skipReasons.set(reason, (this.#skipReasons.get(reason) ?? 0) + 1);
  }

  add({ passed, failed, skipped }) {
    this.passed += passed;
    this.failed += failed;
    this.skipped += skipped;
  }

  get isEmpty() {
    return this.passed + this.failed + this.skipped === 0;
  }

  details() {
    const skips = [...this.#skipReasons].map(([reason, count]) => `skipped ${count}: ${reason}`);
    return [...this.#failures.map((failure) => `FAILED ${failure}`), ...skips];
  }

  toString() {
    return `${this.passed} passed, ${this.failed} failed, ${this.skipped} skipped`;
  }
}
