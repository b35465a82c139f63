import type { Kernels, Message } from './kernels.js';
import type { StateReader, StateWriter } from './state/fields.js';

/** How the kernels can hash many short messages that all start from an engine's present state. */
export interface Packing {
  readonly start: Uint8Array;
  /** A second state that hashes each digest again, as HMAC does. */
  readonly outer?: Uint8Array;
  /** The longest message that this works for, if there is a limit. */
  readonly longest?: number;
  /** How many bytes take as long as ending a message, if that is more than a block. */
  readonly endingCost?: number;
  /** What hashes the messages, if `start` is a state of another binary. */
  readonly kernels?: Pick<Kernels, 'hashMany' | 'hashManyAsync'>;
}

/** For a batch whose messages have their own keys or customizations: what precedes each message. */
export interface Prefixing extends Packing {
  /** Infinity for a message that cannot start from `start`. */
  size(key: Uint8Array, customization: Uint8Array): number;
  write(target: Uint8Array, at: number, key: Uint8Array, customization: Uint8Array): number;
}

/**
 * How a tree hashes a whole message, so that the nodes of many can share the lanes. The message is
 * followed by `suffix`. The root takes the first `headSize` bytes, `opening`, the digests of the leaves
 * that the rest is cut into, their count, and `closing`.
 */
export interface TreePacking {
  readonly root: Uint8Array;
  readonly headSize: number;
  /** Takes the root's place where there is a head and nothing after it. */
  readonly onlyNode: Uint8Array;
  readonly suffix: Uint8Array;
  readonly opening: Uint8Array;
  readonly closing: Uint8Array;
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

/** What takes bytes in order. */
export interface Absorber {
  /** How many bytes take about two milliseconds: the most that one job on a thread is given. */
  readonly sliceSize: number;
  /** The state that the bytes go straight into, if any. Such states can share lanes. */
  readonly laneState: Uint8Array | undefined;
  absorb(message: Message): void;
  /** Absorbs on another thread, where there is no `laneState`. */
  absorbAsync?(bytes: Uint8Array): Promise<void>;
}

/** The leaves of a tree hash, for a caller that has whole ones hashed elsewhere. */
export interface Tree {
  readonly leafStart: { readonly state: Uint8Array };
  readonly leafSize: number;
  /** The length of a leaf's digest. */
  readonly chainingLength: number;
  /** After `ahead` more bytes, how many will be left before a leaf begins: at most `leafSize`. */
  untilLeaf(ahead: number): number;
  /** Gives what must absorb the next bytes, no further than one leaf's end. Then call `advance`. */
  openEdge(): Absorber;
  advance(count: number): void;
  /**
   * Where a leaf begins: counts that many whole ones, and gives what must absorb their digests.
   * @param leaves - Their bytes, of which a Part may keep the last.
   */
  addLeaves(count: number, leaves: Uint8Array): Absorber;
}

/** One computation in progress. Its arguments have been checked: an engine never throws on them. */
export interface Engine extends Absorber {
  /** Whether it holds a key, so that every copy and scratch area has to be wiped. */
  readonly secret: boolean;
  readonly tree?: Tree;

  /** For TupleHash, whose `absorb` takes whole elements: gives what takes one element's content. */
  beginElement?(length: number): Engine;
  /** Ends the message with 1 to 7 bits of `byte`. */
  endWithBits?(byte: number, count: number): void;

  /** Fills `output` with the result as if `ending` were absorbed too, and changes nothing. */
  digest(ending: Message, output: Uint8Array): void;
  /** A quicker way to at most `LONGEST_SHORT` bytes: hex, or a view that the next call reuses. */
  shortDigest?(ending: Message, length: number, asHex: boolean): Uint8Array | string;
  /** A copy whose blocking calls use several threads, if they can gain by that. */
  withThreads?(threads: number): Engine;
  /** A promise that the engine will never change again, which it may profit from. */
  freeze?(): void;
  /** Where the output can be read in parts. */
  squeezer(): Squeezer | undefined;
  packing(): Packing | undefined;
  /** For a `tree` that has absorbed nothing yet. */
  treePacking?(): TreePacking;

  /** This and `restore` are called for every slice of an async call, and must be quick. */
  clone(): Engine;
  /** Becomes a copy of an engine with the same parameters. */
  restore(from: this): void;
  wipe(): void;
  /** Writes what the parameters do not determine. This is the stored format of docs/state.md. */
  save(writer: StateWriter): void;
  load(reader: StateReader): void;
}
