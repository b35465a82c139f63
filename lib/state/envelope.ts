// What surrounds a saved state: a mark, a version, a length and a checksum. See docs/state.md.
import { native } from '../addon.js';
import { Sha3Error } from '../errors.js';
import { sha3_256 } from '../hash.js';
import { binaryToBytes } from '../values/data.js';
import { allocate } from '../values/output.js';
import { invalidState, type StateWriter } from './bytes.js';

const MARK = Buffer.from('SHA3STA');
const VERSION = 1;
const LENGTH_AT = MARK.length + 1;
const HEADER_SIZE = LENGTH_AT + 8;
const CHECKSUM_SIZE = 32;

export function seal(body: StateWriter): Buffer {
  const end = HEADER_SIZE + body.length;
  const state = allocate(end + CHECKSUM_SIZE);
  state.set(MARK);
  state[MARK.length] = VERSION;
  state.writeBigUInt64LE(BigInt(state.length), LENGTH_AT);
  body.copyTo(state, HEADER_SIZE);
  sha3_256(state.subarray(0, end), { output: state.subarray(end) });
  return state;
}

function checkHeader(state: Buffer): void {
  if (!state.subarray(0, MARK.length).equals(MARK.subarray(0, state.length))) {
    throw invalidState('it does not start like the result of exportState()');
  }
  if (state.length > MARK.length && state[MARK.length] > VERSION) {
    throw new Sha3Error(
      'ERR_SHA3_STATE_VERSION',
      `This saved state has format version ${state[MARK.length]}, which is newer than this release reads (${VERSION}). Upgrade sha3-native.`,
    );
  }
  const length = state.length < HEADER_SIZE ? 0 : Number(state.readBigUInt64LE(LENGTH_AT));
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
export function unseal<T>(value: unknown, read: (body: Buffer) => T): T {
  const bytes = binaryToBytes(value, 'state', 'the bytes from exportState()');
  // A copy, so that another thread cannot change it between the checksum and its use.
  const state = allocate(bytes.length);
  state.set(bytes);
  try {
    checkHeader(state);
    const end = state.length - CHECKSUM_SIZE;
    if (!native.equal(sha3_256(state.subarray(0, end)), state.subarray(end))) {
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
