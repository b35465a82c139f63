// What the binaries export.
import type { Kernels } from '../core/kernels.js';

/** The functions of the first binary for one back end. Each has its own file in native/node. */
export interface Addon extends Omit<Kernels, 'frame'> {
  /**
   * Reads whole files into `contents`, back to back, and writes where each ends to `ends`. Stops when
   * `contents` is full, and leaves the rest of `ends` as it was.
   *
   * @param paths - Each followed by a zero byte.
   * @param unread - Gets the size, or else 0, of each file that is longer than `largest`, that changed
   * or that is odd in any way. Such a file takes no room in `contents`.
   */
  readFilesAsync(
    paths: Uint8Array,
    contents: Uint8Array,
    ends: Float64Array,
    unread: Float64Array,
    largest: number,
  ): Promise<void>;
  /** `hashManyAsync` for a tree hash, given the members of its `TreePacking`. */
  hashTreesAsync(
    data: Uint8Array,
    offsets: Float64Array,
    output: Uint8Array,
    digestLength: number,
    ...tree: [
      onlyNode: Uint8Array,
      root: Uint8Array,
      leaf: Uint8Array,
      headSize: number,
      leafSize: number,
      chainingLength: number,
      suffix: Uint8Array,
      opening: Uint8Array,
      closing: Uint8Array,
    ]
  ): Promise<void>;
  /** Whether a FIFO has data, or has had a writer that left. */
  writerHasCome(fifo: number): boolean;
}

/** A binary has an object of functions for each back end that passed its self-test. */
export interface Binary<Functions extends { readonly name: string }> {
  /** Its name, and the version of its functions. */
  readonly identity: string;
  readonly available: readonly Functions[];
  readonly automatic: Functions;
}
