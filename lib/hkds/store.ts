import { Sha3Error, toInteger } from '../core/extend.js';
import { COUNTER_END, type Settings } from './parameters.js';

/** Whose counter a store holds. */
export interface CounterOwner extends Settings {
  /** The identity in lowercase hex. */
  device: string;
}

/** Keeps a device's counter: the first key that has certainly never been used, from 0 to 2^32. */
export interface CounterStore {
  /** Called once, as a client opens. Must throw, and never answer 0, if the counter is lost. */
  load(owner: CounterOwner): number | Promise<number>;
  /**
   * Replaces `from` with the higher `to`, and finishes only once that would survive a power cut.
   * Must throw if the counter is no longer `from`: another client has then used its keys.
   */
  advance(from: number, to: number): void | Promise<void>;
}

export function toCounter(value: unknown, what: string): number {
  return toInteger(value, what, 0, COUNTER_END);
}

export function conflictError(from: number): Sha3Error {
  return new Sha3Error(
    'ERR_SHA3_HKDS_COUNTER_MOVED',
    `The stored counter is no longer ${from}: another client uses this store, or a write failed halfway. Open the client again.`,
  );
}

/** A counter that dies with the process, after which keys repeat. For tests. */
export class UnsafeMemoryCounterStore implements CounterStore {
  #counter: number;

  /** @param counter - The first key to use. */
  constructor(counter: number) {
    this.#counter = toCounter(counter, 'counter');
  }

  /** See {@link CounterStore.load}. */
  load(): number {
    return this.#counter;
  }

  /** See {@link CounterStore.advance}. */
  advance(from: number, to: number): void {
    if (from !== this.#counter) throw conflictError(from);
    this.#counter = toInteger(to, 'to', from + 1, COUNTER_END);
  }
}
