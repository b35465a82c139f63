// native/api.h as JavaScript sees it. The addon and the WebAssembly module each provide this.

/** Bytes, or a string of at most `LONGEST_KERNEL_STRING` UTF-16 units. */
export type Message = Uint8Array | string;

export const LONGEST_KERNEL_STRING = 1024;
export const MOST_STATES_A_CALL = 16;

/** The offsets of `sha3_frame`, which holds all the arguments of a short hash. */
export const Frame = {
  output: 0,
  messageLength: 128,
  outputLength: 129,
  isSecret: 130,
  wantsHex: 131,
  state: 136,
  message: 360,
  size: 616,
} as const;

export type HashManyArguments = [
  start: Uint8Array,
  data: Uint8Array,
  /** n + 1 offsets, or the size of every message but the last, which may be shorter. */
  bounds: Float64Array | number,
  output: Uint8Array,
  digestLength: number,
  dataIsSecret: boolean,
];

/**
 * One back end's functions. A state is laid out as in state-engine.ts. An async function has read
 * its inputs when it returns, unless they are shared memory, and writes its outputs before it
 * resolves.
 */
export interface Kernels {
  readonly name: string;
  readonly lanes: number;
  readonly frame: Uint8Array;
  absorb(state: Uint8Array, message: Message): void;
  /** Fills `output` with the result after `ending`, and leaves the state as it is. */
  hash(state: Uint8Array, ending: Message, output: Uint8Array): void;
  /** `hash` on the frame, with `ending` in place of its message. Returns hex if that is wanted. */
  hashFrame(memory: ArrayBufferLike, ending?: Message): string | undefined;
  squeeze(state: Uint8Array, output: Uint8Array): void;
  squeezeAsync(state: Uint8Array, output: Uint8Array): Promise<void>;
  startCubeHash(state: Uint8Array): void;
  permute(words: Uint8Array, rounds: number): void;
  /** Compares in constant time. */
  equal(a: Uint8Array, b: Uint8Array): boolean;
  hashMany(...args: [...HashManyArguments, threads?: number]): void;
  hashManyAsync(...args: HashManyArguments): Promise<void>;
  absorbMany(states: Uint8Array[], inputs: Uint8Array[], threads?: number): void;
  absorbManyAsync(states: Uint8Array[], inputs: Uint8Array[]): Promise<void>;
}

/** The kernels in use. */
export interface Backend {
  /** Such as `avx512`, `avx2`, `neon-sha3`, `portable` or `wasm`. */
  readonly name: string;
  /** How many messages a batch hashes at once on one core. */
  readonly lanes: number;
  /** What this machine can run, fastest first. `SHA3_NATIVE_BACKEND` picks one before loading. */
  readonly available: readonly string[];
  /** After a fallback to WebAssembly, why no binary was used. */
  readonly reason?: string | undefined;
}
