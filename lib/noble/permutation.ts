// Keccak-p[1600] on the two forms of state that noble has.
import { kernels, rangeError, wrongType } from '../core/extend.js';
import { toRounds } from './checks.js';
import { usage } from './usage.js';

const WORDS = 50;
const memory = /* @__PURE__ */ new ArrayBuffer(4 * WORDS);
const bytes = /* @__PURE__ */ new Uint8Array(memory);
const view = /* @__PURE__ */ new DataView(memory);

export const IS_LITTLE_ENDIAN: boolean = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

// A state is usually permuted many times in a row, and a view or a copy costs a fifth of each.
let lastState: Uint32Array | undefined;
let lastBytes: Uint8Array = bytes;

function bytesOf(state: Uint32Array): Uint8Array {
  if (state !== lastState) {
    lastBytes = new Uint8Array(state.buffer, state.byteOffset, 4 * WORDS);
    lastState = state;
  }
  return lastBytes;
}

function checkWords(state: unknown): void {
  const isWords =
    Array.isArray(state) ||
    (ArrayBuffer.isView(state) && /^(Ui|I)nt32/.test((state as Uint32Array)[Symbol.toStringTag]));
  if (!isWords) throw wrongType('state', 'a Uint32Array', state);
  const { length } = state as Uint32Array;
  if (length < WORDS) throw rangeError(`state must have ${WORDS} words, not ${length}`);
}

/**
 * Runs the last `rounds` rounds of Keccak-f[1600] in place.
 *
 * @param state - 25 lanes, each as its low word and then its high word.
 */
export function keccakP(state: Uint32Array, rounds = 24): void {
  toRounds(rounds);
  usage.isSeen = true;
  if (IS_LITTLE_ENDIAN && state instanceof Uint32Array && state.byteLength === 4 * WORDS) {
    kernels.permute(bytesOf(state), rounds);
    return;
  }
  checkWords(state);
  for (let i = 0; i < WORDS; i++) view.setInt32(4 * i, state[i], true);
  kernels.permute(bytes, rounds);
  for (let i = 0; i < WORDS; i++) state[i] = view.getInt32(4 * i, true);
  bytes.fill(0);
}

/** Swaps the bits of `mask` with those that are `distance` above them. */
function exchange(word: number, mask: number, distance: number): number {
  const difference = (word ^ (word >>> distance)) & mask;
  return word ^ difference ^ (difference << distance);
}

/** Deals the low half of a word to its even bits, and the high half to its odd bits. */
const riffle = (word: number): number =>
  exchange(exchange(exchange(exchange(word, 0xff00, 8), 0xf000f0, 4), 0xc0c0c0c, 2), 0x22222222, 1);

const unriffle = (word: number): number =>
  exchange(exchange(exchange(exchange(word, 0x22222222, 1), 0xc0c0c0c, 2), 0xf000f0, 4), 0xff00, 8);

/** All ones for lanes 1, 7, 8, 14, 17 and 22. */
const complementOf = (lane: number): number => -((0x424182 >> lane) & 1);

/**
 * `keccakP` on the inner form of noble 2.5, where a lane is its even bits and then its odd bits, and
 * six lanes are complemented. It has no use for the scratch space.
 */
export function _keccakP1600BI(state: Int32Array, _scratch: Int32Array, rounds = 24): void {
  toRounds(rounds);
  usage.isSeen = true;
  if (!(state instanceof Int32Array) || state.length < WORDS) checkWords(state);
  for (let lane = 0; lane < 25; lane++) {
    const even = state[2 * lane] ^ complementOf(lane);
    const odd = state[2 * lane + 1] ^ complementOf(lane);
    view.setInt32(8 * lane, riffle((even & 0xffff) | (odd << 16)), true);
    view.setInt32(8 * lane + 4, riffle((even >>> 16) | (odd & ~0xffff)), true);
  }
  kernels.permute(bytes, rounds);
  for (let lane = 0; lane < 25; lane++) {
    const low = unriffle(view.getInt32(8 * lane, true)) ^ complementOf(lane);
    const high = unriffle(view.getInt32(8 * lane + 4, true)) ^ complementOf(lane);
    state[2 * lane] = (low & 0xffff) | (high << 16);
    state[2 * lane + 1] = (low >>> 16) | (high & ~0xffff);
  }
  bytes.fill(0);
}
