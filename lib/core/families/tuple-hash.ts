import {
  type Algorithm,
  rateFor,
  row,
  type Spelling,
  withXofs,
  type Xof,
  xofShape,
} from '../algorithm.js';
import { Family } from '../catalogue.js';
import type { AlgorithmOptions } from '../computation.js';
import { Hasher } from '../hasher.js';
import { fromArguments } from './constructor.js';
import { toBytes } from '../arguments.js';
import type { Message } from '../kernels.js';
import { copyState, StateEngine } from '../state-engine.js';
import { latin1Bytes } from '../state/fields.js';
import { leftEncode, rightEncode, startCshake } from './sp800-185.js';

/** The algorithms of `TupleHash`. */
export type TupleHashName = Xof<'tuplehash' | 'tuplehashxof'>;

const FUNCTION_NAME = /* @__PURE__ */ latin1Bytes('TupleHash');

/** Each message that it absorbs is one element, whose length goes before its content. */
class TupleEngine extends StateEngine {
  override get laneState(): undefined {
    return undefined;
  }

  beginElement(length: number): StateEngine {
    super.absorb(leftEncode(8 * length));
    return new StateEngine(this.state);
  }

  override absorb(message: Message): void {
    const element = toBytes(message, 'data');
    super.absorb(leftEncode(8 * element.length));
    super.absorb(element);
  }

  override clone(): TupleEngine {
    return new TupleEngine(copyState(this.state));
  }
}

function tupleHash(strength: number, isXof: boolean): Algorithm {
  return row(xofShape('tuplehash', 'TupleHash', strength, isXof), {
    bindsLength: !isXof,
    options: ['length', 'customization'],
    takesTuple: true,
    start: ({ customization, length }) => {
      const trailer = rightEncode(isXof ? 0 : 8 * length);
      return new TupleEngine(
        startCshake(rateFor(strength), FUNCTION_NAME, customization, trailer).state,
      );
    },
  });
}

/** TupleHash (SP 800-185). Each `update` is one element, so ("ab", "c") and ("a", "bc") differ. */
export class TupleHash extends Hasher {
  /** @param length - The result's length in bytes. 0 selects TupleHashXOF. */
  constructor(
    algorithm: Spelling<TupleHashName>,
    length: number,
    options?: Pick<AlgorithmOptions, 'customization'>,
  );
  constructor(...args: unknown[]) {
    super(fromArguments(tupleHashes, args));
  }
}

export const tupleHashes: Family = /* @__PURE__ */ new Family(
  TupleHash,
  /* @__PURE__ */ withXofs(tupleHash),
);
