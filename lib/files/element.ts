// TupleHash hashes an element's length before its content, so a length must be known in advance.
import { Sha3Error } from '../errors.js';

const LONGEST_UNSIZED = 2 ** 26;

/** Small sizes are not trusted, because files in /sys report a whole page. */
export function isTrustedSize(size: number | undefined): size is number {
  return size !== undefined && size > 2 ** 16;
}

/** Holds an element of unknown length until it has ended. */
export class UnsizedElement {
  readonly pieces: Uint8Array[] = [];
  length = 0;

  add(bytes: Uint8Array): void {
    this.length += bytes.length;
    if (this.length > LONGEST_UNSIZED) {
      throw new Sha3Error(
        'ERR_SHA3_UNSUPPORTED',
        "TupleHash needs an element's length first, and holds at most 64 MiB to learn it. Pass a regular file or a Blob.",
      );
    }
    this.pieces.push(new Uint8Array(bytes));
  }
}
