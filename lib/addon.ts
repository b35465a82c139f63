import { quote, Sha3Error } from './errors.js';
import { loadBinary } from './load-binary.js';

/** Bytes, or a string of at most `LONGEST_NATIVE_STRING` UTF-16 units. */
export type Message = Uint8Array | string;

export const LONGEST_NATIVE_STRING = 1024;
export const MOST_STATES_A_CALL = 16;

type HashManyArguments = [
  start: Uint8Array,
  data: Uint8Array,
  /** n + 1 offsets, or the size of every message but the last, which may be shorter. */
  bounds: Float64Array | number,
  output: Uint8Array,
  digestLength: number,
  dataIsSecret: boolean,
];

/**
 * One back end's functions. A state is laid out as in engine/layout.ts. An async function copies
 * its inputs when it is called, and writes its outputs just before it resolves.
 */
export interface Native {
  readonly name: string;
  readonly lanes: number;
  absorb(state: Uint8Array, message: Message): void;
  /** Fills `output` with the result after `ending`, and leaves the state as it is. */
  hash(state: Uint8Array, ending: Message, output: Uint8Array): void;
  hashToHex(state: Uint8Array, ending: Message, length: number): string;
  /** `hash` and `hashToHex` with every argument in one buffer: see engine/staged.ts. */
  hashStaged(stage: ArrayBuffer): void;
  hashStagedToHex(stage: ArrayBuffer): string;
  squeeze(state: Uint8Array, output: Uint8Array): void;
  squeezeAsync(state: Uint8Array, output: Uint8Array): Promise<void>;
  startCubeHash(state: Uint8Array): void;
  permute(words: Uint8Array, rounds: number): void;
  /** Compares in constant time. */
  equal(a: Uint8Array, b: Uint8Array): boolean;
  hashMany(...args: HashManyArguments): void;
  hashManyAsync(...args: HashManyArguments): Promise<void>;
  absorbMany(states: Uint8Array[], inputs: Uint8Array[]): void;
  absorbManyAsync(states: Uint8Array[], inputs: Uint8Array[]): Promise<void>;
  writerHasLeft(fifo: number): boolean;
}

/** What a binary exports: an object of functions for each back end. */
export interface Addon<Functions extends { readonly name: string }> {
  readonly available: readonly Functions[];
  readonly automatic?: Functions;
}

/** The kernels in use. */
export interface Backend {
  /** `avx512`, `avx2`, `neon-sha3`, `neon` or `portable`. */
  readonly name: string;
  /** How many messages a batch hashes at once on one core. */
  readonly lanes: number;
  /** What this machine can run, fastest first. `SHA3_NATIVE_BACKEND` picks one before loading. */
  readonly available: readonly string[];
}

const addon = loadBinary() as Addon<Native>;
const wanted = process.env.SHA3_NATIVE_BACKEND;

const namesOf = ({ available }: Addon<{ name: string }>): string[] =>
  available.map(({ name }) => name);

export function selectBackend<Functions extends { readonly name: string }>(
  addon: Addon<Functions>,
): Functions {
  if (addon.automatic === undefined) {
    throw new Sha3Error(
      'ERR_SHA3_BACKEND',
      'Every back end failed its self-test, so the binary is damaged. Reinstall sha3-native.',
    );
  }
  if (wanted === undefined || wanted === '') return addon.automatic;
  const chosen = addon.available.find(({ name }) => name === wanted);
  if (chosen !== undefined) return chosen;
  throw new Sha3Error(
    'ERR_SHA3_BACKEND',
    `SHA3_NATIVE_BACKEND is ${quote(wanted)}, which is unknown or cannot run on this machine. ` +
      `Unset it, or use one of: ${namesOf(addon).join(', ')}`,
  );
}

export const native: Native = selectBackend(addon);

/** The kernels in use, chosen when the package loads. */
export const backend: Backend = Object.freeze({
  name: native.name,
  lanes: native.lanes,
  available: Object.freeze(namesOf(addon)),
});
