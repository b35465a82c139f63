import type { Kernels } from '../../core/extend.js';
import { qscNative } from '../addon.js';

/** The functions of native/node/qsc/wide.cc. A state is laid out as in layout.ts. */
interface WideNative {
  /** Keys a new state. KPA has no name. */
  wideKey(state: Uint8Array, key: Uint8Array, name: Uint8Array, customization: Uint8Array): void;
  wideAbsorb(state: Uint8Array, message: Uint8Array): void;
  wideAbsorbAsync(state: Uint8Array, message: Uint8Array): Promise<void>;
  /** A keyed state ends its message and awaits another. A plain one gives its next bytes. */
  wideOutput(state: Uint8Array, output: Uint8Array): void;
  wideOutputAsync(state: Uint8Array, output: Uint8Array): Promise<void>;
  /** Fills `output` with the result after `ending`, and leaves the state as it is. */
  wideHash(state: Uint8Array, ending: Uint8Array, output: Uint8Array): void;
  wideHashMany: Kernels['hashMany'];
  wideHashManyAsync: Kernels['hashManyAsync'];
  widePermute(words: Uint8Array, rounds: number): void;
}

export const wide = qscNative as WideNative;

/** Hashes the runs of a batch whose start is one of these states. */
export const wideBatches = { hashMany: wide.wideHashMany, hashManyAsync: wide.wideHashManyAsync };
