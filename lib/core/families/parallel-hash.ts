import {
  type Algorithm,
  rateFor,
  row,
  type Spelling,
  withXofs,
  type Xof,
  xofShape,
} from '../algorithm.js';
import { NO_BYTES } from '../arguments.js';
import { Family } from '../catalogue.js';
import type { AlgorithmOptions } from '../computation.js';
import type { TreePacking } from '../engine.js';
import { Hasher } from '../hasher.js';
import { fromArguments } from './constructor.js';
import { spongeState, StateEngine } from '../state-engine.js';
import { latin1Bytes } from '../state/fields.js';
import { TreeEngine } from '../tree-engine.js';
import { leftEncode, rightEncode, startCshake } from './sp800-185.js';

/** The algorithms of `ParallelHash`. */
export type ParallelHashName = Xof<'parallelhash' | 'parallelhashxof'>;

const FUNCTION_NAME = /* @__PURE__ */ latin1Bytes('ParallelHash');

/** ParallelHash and ParallelHashXOF (SP 800-185). */
class ParallelHashEngine extends TreeEngine {
  /** `boundLength` is the output length that the hash depends on: 0 for the XOF. */
  static start(
    rate: number,
    blockSize: number,
    customization: Uint8Array,
    boundLength: number,
  ): ParallelHashEngine {
    const root = startCshake(rate, FUNCTION_NAME, customization, rightEncode(8 * boundLength));
    root.absorb(leftEncode(blockSize));
    return new ParallelHashEngine(
      root,
      new StateEngine(spongeState(rate, 0x1f)),
      blockSize,
      200 - rate,
    );
  }

  protected twin(): TreeEngine {
    return new ParallelHashEngine(
      this.root.clone(),
      this.leafStart,
      this.leafSize,
      this.chainingLength,
    );
  }

  treePacking(): TreePacking {
    const extras = { onlyNode: NO_BYTES, suffix: NO_BYTES, opening: NO_BYTES, closing: NO_BYTES };
    return { root: this.root.state, headSize: 0, ...extras };
  }

  finish(): StateEngine {
    this.closeLeaves();
    this.root.absorb(Uint8Array.from(rightEncode(this.leaves)));
    return this.root;
  }
}

function parallelHash(strength: number, isXof: boolean): Algorithm {
  return row(xofShape('parallelhash', 'ParallelHash', strength, isXof), {
    bindsLength: !isXof,
    options: ['length', 'blockSize', 'customization'],
    ranges: { blockSize: [1, 2 ** 31 - 1] },
    start: ({ customization, length, settings: { blockSize = 8192 } }) =>
      ParallelHashEngine.start(rateFor(strength), blockSize, customization, isXof ? 0 : length),
  });
}

/** ParallelHash (SP 800-185): NIST's tree hash, whose leaves run on the vector lanes. */
export class ParallelHash extends Hasher {
  /** @param length - The result's length in bytes. 0 selects ParallelHashXOF. */
  constructor(
    algorithm: Spelling<ParallelHashName>,
    length: number,
    options?: Pick<AlgorithmOptions, 'blockSize' | 'customization'>,
  );
  constructor(...args: unknown[]) {
    super(fromArguments(parallelHashes, args));
  }
}

export const parallelHashes: Family = /* @__PURE__ */ new Family(
  ParallelHash,
  /* @__PURE__ */ withXofs(parallelHash),
);
