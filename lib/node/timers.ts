// Waits that a test's fake timers cannot strand, whether they were set up before loading or after.
// Those replace the globals, the exports of node:timers and node:timers/promises, and
// `scheduler.wait`, but not the methods on the scheduler's prototype.
import { scheduler } from 'node:timers/promises';

/** Calls back once the event loop has seen to everything else that is waiting. */
export function nextTurn(callback: () => void): void {
  void scheduler.yield().then(callback);
}

export function sleep(milliseconds: number): Promise<void> {
  const inherited = Object.getPrototypeOf(scheduler) as Partial<typeof scheduler>;
  // Bun's scheduler has no class.
  return (inherited.wait ?? scheduler.wait).call(scheduler, milliseconds);
}
