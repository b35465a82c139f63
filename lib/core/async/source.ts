// The two ways in which a message's bytes arrive: read from a source, or poured by a stream.
import { Sha3Error } from '../errors.js';

/** The bytes from `start` to `end`. As in node:fs, `end` is included, and may be `Infinity`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

interface Sized {
  readonly size?: number | undefined;
  /** The error for an input that did not have its `size`. */
  changed?(): Error;
}

/** A message that is read a slice at a time. */
export interface Source extends Sized {
  /** From 1 to `most` bytes, or undefined at the end. One read at a time. */
  read(most: number): Promise<Uint8Array | undefined>;
  /** Hands back a slice that has been hashed. */
  release?(slice: Uint8Array): void;
  /** May be called during a read. */
  close?(): Promise<void> | undefined;
}

/** What a stream pours its chunks into. None of these throws: a failure rejects `done`. */
export interface Intake {
  /** Resolves when all is hashed, after `end`. */
  readonly done: Promise<void>;
  /** Whether so much waits that the stream should be held back, or `catchUp` called. */
  readonly isFull: boolean;
  /** Called whenever nothing waits any more. */
  onRoom: () => void;
  /**
   * @param isStable - Whether the chunk will stay as it is. If not, it is copied unless hashed at once.
   * @param isUrgent - Whether to catch up, this chunk included.
   */
  write(chunk: unknown, isStable: boolean, isUrgent: boolean): void;
  /** The same for bytes that are not empty, and that stay as they are until `onHashed`. */
  push(bytes: Uint8Array, onHashed?: (bytes: Uint8Array) => void): void;
  /** Hashes all that waits, before it returns. */
  catchUp(): void;
  end(): void;
  fail(error: unknown): void;
}

/** A message that comes at its own pace. */
export interface Flow extends Sized {
  /** Settles as `intake.done` does, having let go of the stream. */
  pourInto(intake: Intake): Promise<void>;
}

export type Input = Source | Flow;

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

export function inputSpent(what = 'has already read this stream to its end'): Sha3Error {
  return new Sha3Error(
    'ERR_SHA3_INPUT_SPENT',
    `Something, such as a body parser or another call, ${what}. Hash it before that, or hash the bytes that were read.`,
  );
}

/** Goes by `byteLength`: optimized code in V8 can go on seeing the `length` of a view that has lost its memory. */
export function checkMemory(view: Uint8Array, length: number): void {
  if (view.byteLength < length) throw inputChanged();
}

/** Views of the caller's memory. Each is copied when its job starts. */
export class MemorySource implements Source {
  readonly size: number;
  private at = 0;

  constructor(readonly bytes: Uint8Array) {
    this.size = bytes.byteLength;
  }

  take(most: number): Uint8Array | undefined {
    checkMemory(this.bytes, this.size);
    if (this.at === this.size) return undefined;
    return this.bytes.subarray(this.at, (this.at = Math.min(this.at + most, this.size)));
  }

  // eslint-disable-next-line @typescript-eslint/require-await -- a failure has to be a rejection
  async read(most: number): Promise<Uint8Array | undefined> {
    return this.take(most);
  }
}
