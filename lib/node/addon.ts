// What the binaries export.
import type { Kernels } from '../core/kernels.js';

/** The functions of the first binary for one back end. Each has its own file in native/node. */
export interface Addon extends Omit<Kernels, 'frame'> {
  /**
   * Reads whole files into `contents`, back to back, and writes where each ends to `ends`. A file
   * that is longer than `largest`, or that is odd in any way, counts as empty. Stops when `contents`
   * is full, and leaves the rest of `ends` as it was.
   *
   * @param paths - Each followed by a zero byte.
   */
  readFilesAsync(
    paths: Uint8Array,
    contents: Uint8Array,
    ends: Float64Array,
    largest: number,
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
