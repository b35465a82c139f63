// A hash object in the hands of a call that takes time. The call works on a copy of its engine.
import type { Computation } from './computation.js';
import type { Engine } from './engine.js';

/**
 * The method by which an object lends itself. It is registered, so that a Part serves the calls of
 * `sha3-native/web` too. The number must change whenever `Loan`, `Engine` or a state's layout does.
 */
export const LEND: unique symbol = /* @__PURE__ */ Symbol.for('sha3-native.lend.1');

/** What a call appends to. */
export interface Loan {
  readonly engine: Engine;
  /** The length of the result, or undefined for an XOF. */
  readonly length: number | undefined;
  /** @param added - How many more bytes `engine` holds, or undefined to leave the object as it was. */
  end(added: number | undefined): void;
}

export interface Lender {
  /** Throws if the object can take no input now. */
  [LEND](): Loan;
}

export const isLender = (value: unknown): value is Lender =>
  typeof value === 'object' && value !== null && LEND in value;

export function lend(computation: Computation, length = computation.setup.length): Loan {
  const engine = computation.open().engine.clone();
  computation.status = 'lent';
  return {
    engine,
    length: computation.isXof ? undefined : length,
    end(added) {
      computation.status = 'ready';
      if (added !== undefined) {
        computation.engine.restore(engine);
        if (added > 0 || engine.beginElement !== undefined) computation.restartOutput();
      }
      engine.wipe();
    },
  };
}
