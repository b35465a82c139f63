import { startCshake } from './cshake.js';
import { leftEncode, rightEncode } from './encodings.js';
import { spongeState } from './layout.js';
import { StateEngine } from './state-engine.js';
import { TreeEngine } from './tree.js';

const FUNCTION_NAME = Buffer.from('ParallelHash');

/** ParallelHash and ParallelHashXOF (SP 800-185). */
export class ParallelHashEngine extends TreeEngine {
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

  protected finish(): StateEngine {
    this.closeLeaves();
    this.root.absorb(Uint8Array.from(rightEncode(this.leaves)));
    return this.root;
  }
}
