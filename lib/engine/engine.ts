import type { Message, Native } from '../addon.js';
import type { StateReader, StateWriter } from '../state/bytes.js';

/** How the addon can hash many short messages that all start from an engine's present state. */
export interface Packing {
  readonly start: Uint8Array;
  /** A second state that hashes each digest again, as HMAC does. */
  readonly outer?: Uint8Array;
  /** The longest message that this works for, if there is a limit. */
  readonly longest?: number;
  /** How many bytes take as long as ending a message, if that is more than a block. */
  readonly endingCost?: number;
  /** What hashes the messages, if `start` is a state of another binary. */
  readonly addon?: Pick<Native, 'hashMany' | 'hashManyAsync'>;
}

/** The output of an extendable-output function, read from its start. */
export interface Squeezer {
  squeeze(output: Uint8Array): void;
  squeezeAsync(output: Uint8Array): Promise<void>;
  clone(): Squeezer;
  wipe(): void;
  save(writer: StateWriter): void;
  load(reader: StateReader): void;
}

/** One computation in progress. Its arguments have been checked: an engine never throws on them. */
export interface Engine {
  /** Whether it holds a key, so that every copy and scratch area has to be wiped. */
  readonly secret: boolean;
  /** How many bytes take about two milliseconds: the most that one job on a thread is given. */
  readonly sliceSize: number;
  /** The addon state that message bytes go straight into, if any. Such engines can share lanes. */
  readonly stream: Uint8Array | undefined;

  absorb(message: Message): void;
  /** Absorbs on another thread. Needed only by an engine that has no `stream` and is not a tree. */
  absorbAsync?(bytes: Uint8Array): Promise<void>;
  /** Ends the message with 1 to 7 bits of `byte`. */
  endWithBits?(byte: number, count: number): void;

  /** Fills `output` with the result as if `ending` were absorbed too, and changes nothing. */
  digest(ending: Message, output: Uint8Array): void;
  /** Shortcuts to the same as hex or as a new Buffer, for at most `LONGEST_SHORT` bytes. */
  shortHex?(ending: Message, length: number): string;
  shortDigest?(ending: Message, length: number): Buffer;
  /** A promise that the engine will never change again, which it may profit from. */
  freeze?(): void;
  /** Where the output can be read in parts. */
  squeezer(): Squeezer | undefined;
  packing(): Packing | undefined;

  clone(): Engine;
  /** Becomes a copy of an engine with the same parameters. */
  restore(from: this): void;
  wipe(): void;
  /** Writes what the parameters do not determine. This is the stored format of docs/state.md. */
  save(writer: StateWriter): void;
  load(reader: StateReader): void;
}
