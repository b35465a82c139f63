// What surrounds a saved state: a mark, a version, a length and a checksum. See docs/state.md.
import { kernels, type OwnBuffer } from '#platform';
import { binaryToBytes } from '../arguments.js';
import { allocateResult } from '../encodings.js';
import { Sha3Error } from '../errors.js';
import { spongeState } from '../state-engine.js';
import {
  integerBytes,
  invalidState,
  latin1Bytes,
  readInteger,
  type StateWriter,
} from './fields.js';

const MARK = 'SHA3STA';
const VERSION = 1;
const LENGTH_AT = MARK.length + 1;
const HEADER_SIZE = LENGTH_AT + 8;
const CHECKSUM_SIZE = 32;

function sha3(bytes: Uint8Array, output: Uint8Array): Uint8Array {
  kernels.hash(spongeState(136, 0x06), bytes, output);
  return output;
}

export function seal(body: StateWriter): OwnBuffer {
  const end = HEADER_SIZE + body.length;
  const state = allocateResult(end + CHECKSUM_SIZE);
  state.set(latin1Bytes(MARK));
  state[MARK.length] = VERSION;
  state.set(integerBytes(state.length), LENGTH_AT);
  body.copyTo(state, HEADER_SIZE);
  sha3(state.subarray(0, end), state.subarray(end));
  return state;
}

function checkHeader(state: Uint8Array): void {
  if (!MARK.startsWith(String.fromCharCode(...state.subarray(0, MARK.length)))) {
    throw invalidState('it does not start like the result of exportState()');
  }
  if (state.length > MARK.length && state[MARK.length] > VERSION) {
    throw new Sha3Error(
      'ERR_SHA3_STATE_VERSION',
      `This saved state has format version ${state[MARK.length]}, which is newer than this release reads (${VERSION}). Upgrade sha3-native.`,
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
  if (state[MARK.length] === 0) throw invalidState('there is no format version 0');
}

/** Checks a saved state and passes its body to `read`. */
export function unseal<T>(value: unknown, read: (body: Uint8Array) => T): T {
  const bytes = binaryToBytes(value, 'state', 'the bytes from exportState()');
  // A copy, so that another thread cannot change it between the checksum and its use.
  const state = allocateResult(bytes.length);
  state.set(bytes);
  try {
    checkHeader(state);
    const end = state.length - CHECKSUM_SIZE;
    if (
      !kernels.equal(
        sha3(state.subarray(0, end), new Uint8Array(CHECKSUM_SIZE)),
        state.subarray(end),
      )
    ) {
      throw new Sha3Error(
        'ERR_SHA3_STATE_DAMAGED',
        'This saved state is damaged: its checksum does not match',
      );
    }
    return read(state.subarray(HEADER_SIZE, end));
  } finally {
    state.fill(0);
  }
}
