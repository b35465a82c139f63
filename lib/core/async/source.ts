import { Sha3Error } from '../errors.js';

/** A message that is read a slice at a time. */
export interface Source {
  readonly size?: number | undefined;
  /** From 1 to `most` bytes, or undefined at the end. One read at a time. */
  read(most: number): Promise<Uint8Array | undefined>;
  /** Hands back a slice that has been hashed. */
  release?(slice: Uint8Array): void;
  /** Throws if slices that were read may have lost their memory before they were hashed. */
  checkIntact?(): void;
  /** The error for a source that did not have its `size`. */
  changed?(): Error;
  close?(): Promise<void> | undefined;
}

/** A file that is read by blocking calls. Each slice takes the place of the one before. */
export interface SyncSource {
  readonly size: number | undefined;
  /** How many bytes have been read. */
  readonly position: number;
  read(): Uint8Array | undefined;
  changed(): Error;
  close(): void;
}

export function inputChanged(cause?: unknown): Sha3Error {
  return new Sha3Error(
    'ERR_SHA3_INPUT_CHANGED',
    'The input was transferred, resized or rewritten while it was being hashed. Leave it alone until the call settles.',
    cause === undefined ? undefined : { cause },
  );
}

/** A slice is never empty unless it has lost its memory. `length` is what it had when it was read. */
export function checkSlice(slice: Uint8Array, length: number): void {
  if (slice.length < Math.max(length, 1)) throw inputChanged();
}

/** Views of the caller's memory. Each is copied when its job starts. */
export class MemorySource implements Source {
  readonly size: number;
  private at = 0;

  constructor(readonly bytes: Uint8Array) {
    this.size = bytes.length;
  }

  get isSpent(): boolean {
    return this.at === this.size;
  }

  take(most: number): Uint8Array | undefined {
    this.checkIntact();
    if (this.isSpent) return undefined;
    return this.bytes.subarray(this.at, (this.at = Math.min(this.at + most, this.size)));
  }

  // eslint-disable-next-line @typescript-eslint/require-await -- a failure has to be a rejection
  async read(most: number): Promise<Uint8Array | undefined> {
    return this.take(most);
  }

  checkIntact(): void {
    if (this.bytes.length < this.size) throw inputChanged();
  }
}
