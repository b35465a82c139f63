// One message under a random nonce, as nonce, ciphertext and tag.
import { randomFillSync } from 'node:crypto';
import { allocateResult, NO_BYTES, type Options, toBytes } from '../../core/extend.js';
import { toAssociatedData, toCiphertext, unprotectedAssociatedData } from './checks.js';
import { ciphers, STATE_LENGTH } from './native.js';
import { NONCE_LENGTHS } from './nonce.js';
import { isWiped, type Keying, notAuthentic, startState, tagLengthOf, WRONG_TAG } from './state.js';

const state = new Uint8Array(STATE_LENGTH);
const nonces = { CSX: scratchNonce(NONCE_LENGTHS.CSX), RCS: scratchNonce(NONCE_LENGTHS.RCS) };

/** Outside V8's heap, where the addon can read it without moving it. */
function scratchNonce(length: number): Uint8Array {
  return new Uint8Array(new ArrayBuffer(length));
}

function associatedDataOf({ mode }: Keying, { associatedData }: Options): Uint8Array {
  const bytes = associatedData === undefined ? NO_BYTES : toAssociatedData(associatedData);
  if (mode === 'none' && bytes.length > 0) throw unprotectedAssociatedData();
  return bytes;
}

function begin(keying: Keying, nonce: Uint8Array, associatedData: Uint8Array): void {
  startState(keying, nonce, state);
  if (associatedData.length > 0) ciphers.cipherAssociate(state, associatedData);
}

export function seal(keying: Keying, plaintext: unknown, options: Options): Buffer {
  const associatedData = associatedDataOf(keying, options);
  const input = toBytes(plaintext, 'plaintext');
  const nonce = randomFillSync(nonces[keying.algorithm]);
  try {
    begin(keying, nonce, associatedData);
    const sealed = allocateResult(nonce.length + input.length + tagLengthOf(state));
    sealed.set(nonce);
    ciphers.cipherTransform(state, input, sealed.subarray(nonce.length), true, true);
    return sealed;
  } finally {
    state.fill(0);
  }
}

export function open(keying: Keying, sealed: unknown, options: Options): Buffer {
  const associatedData = associatedDataOf(keying, options);
  const input = toCiphertext(sealed);
  const nonce = nonces[keying.algorithm];
  nonce.set(input.subarray(0, nonce.length));
  try {
    begin(keying, nonce, associatedData);
    const length = input.length - nonce.length - tagLengthOf(state);
    if (length < 0) throw notAuthentic('the message is shorter than a nonce and a tag');
    const plaintext = allocateResult(length);
    ciphers.cipherTransform(state, input.subarray(nonce.length), plaintext, false, true);
    if (isWiped(state)) throw notAuthentic(WRONG_TAG);
    return plaintext;
  } finally {
    state.fill(0);
  }
}
