// What surrounds a saved state: a mark, a version, a length and a checksum. See docs/state.md.
import { kernels, type OwnBuffer } from '#platform';
import { binaryToBytes } from '../arguments.js';
import { allocateResult } from '../encodings.js';
import { Sha3Error } from '../errors.js';
import { scratchArea, spongeState } from '../state-engine.js';
import {
  integerBytes,
  invalidState,
  latin1Bytes,
  latin1Text,
  readInteger,
  type StateWriter,
} from './fields.js';

/** What tells one kind of saved bytes from another. */
export interface Envelope {
  /** Seven letters. */
  readonly mark: string;
  readonly version: number;
  /** Fills `output` with the checksum. */
  readonly sum: (bytes: Uint8Array, output: Uint8Array) => void;
}

const STATE: Envelope = {
  mark: 'SHA3STA',
  version: 1,
  sum(bytes, output) {
    kernels.hash(spongeState(136, 0x06), bytes, output);
  },
};

const VERSION_AT = 7;
const LENGTH_AT = 8;
const HEADER_SIZE = 16;
const CHECKSUM_SIZE = 32;
const checksumView = /* @__PURE__ */ scratchArea();

export function seal(body: StateWriter, { mark, version, sum } = STATE): OwnBuffer {
  const end = HEADER_SIZE + body.length;
  const state = allocateResult(end + CHECKSUM_SIZE);
  state.set(latin1Bytes(mark));
  state[VERSION_AT] = version;
  state.set(integerBytes(state.length), LENGTH_AT);
  body.copyTo(state, HEADER_SIZE);
  sum(state.subarray(0, end), state.subarray(end));
  return state;
}

/** Checks the envelope, and gives a view of what is in it. */
export function bodyOf(state: Uint8Array, { mark, version, sum }: Envelope): Uint8Array {
  if (!mark.startsWith(latin1Text(state.subarray(0, VERSION_AT)))) {
    throw invalidState('it does not start like the result of exportState()');
  }
  if (state[VERSION_AT] > version) {
    throw new Sha3Error(
      'ERR_SHA3_STATE_VERSION',
      `This saved state has format version ${state[VERSION_AT]}, which is newer than this release reads (${version}). Upgrade sha3-native.`,
    );
  }
  const length =
    state.length < HEADER_SIZE ? 0 : readInteger(state.subarray(LENGTH_AT, HEADER_SIZE));
  if (state.length < Math.max(length, HEADER_SIZE + CHECKSUM_SIZE)) {
    throw new Sha3Error(
      'ERR_SHA3_STATE_TRUNCATED',
      `This saved state is truncated: it ends after ${state.length} bytes`,
    );
  }
  if (state.length > length)
    throw invalidState(`it has ${state.length} bytes, but ends after ${length}`);
  if (state[VERSION_AT] === 0) throw invalidState('there is no format version 0');
  const end = length - CHECKSUM_SIZE;
  const checksum = checksumView(CHECKSUM_SIZE);
  sum(state.subarray(0, end), checksum);
  if (kernels.equal(checksum, state.subarray(end))) return state.subarray(HEADER_SIZE, end);
  throw new Sha3Error(
    'ERR_SHA3_STATE_DAMAGED',
    'This saved state is damaged: its checksum does not match',
  );
}

/** Checks a saved state and passes its body to `read`. */
export function unseal<T>(value: unknown, read: (body: Uint8Array) => T): T {
  const bytes = binaryToBytes(value, 'state', 'the bytes from exportState()');
  // A copy, so that another thread cannot change it between the checksum and its use.
  const state = allocateResult(bytes.length);
  state.set(bytes);
  try {
    return read(bodyOf(state, STATE));
  } finally {
    state.fill(0);
  }
}
