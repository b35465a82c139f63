import { Sha3Error } from '../../core/extend.js';
import {
  ALGORITHM_AT,
  ALGORITHM_NUMBERS,
  ciphers,
  MODE_NUMBERS,
  STATE_LENGTH,
  TAG_LENGTH_AT,
} from './native.js';

/** Everything but the nonce that a state starts from, already checked. */
export interface Keying {
  readonly algorithm: keyof typeof ALGORITHM_NUMBERS;
  readonly mode: keyof typeof MODE_NUMBERS;
  readonly key: Uint8Array;
  readonly info: Uint8Array;
}

export function startState(
  { algorithm, mode, key, info }: Keying,
  nonce: Uint8Array,
  state: Uint8Array = new Uint8Array(STATE_LENGTH),
): Uint8Array {
  ciphers.cipherStart(state, key, nonce, info, ALGORITHM_NUMBERS[algorithm], MODE_NUMBERS[mode]);
  return state;
}

export const tagLengthOf = (state: Uint8Array): number => state[TAG_LENGTH_AT];

export const isWiped = (state: Uint8Array): boolean => state[ALGORITHM_AT] === 0;

export function destroyed(): Sha3Error {
  return new Sha3Error(
    'ERR_SHA3_DESTROYED',
    'This object was destroyed, by destroy() or by a failed decryption. Create a new one.',
  );
}

export function usable(state: Uint8Array): Uint8Array {
  if (isWiped(state)) throw destroyed();
  return state;
}

export function notAuthentic(reason: string): Sha3Error {
  return new Sha3Error('ERR_SHA3_AUTHENTICATION', `Decryption failed: ${reason}.`);
}

export const WRONG_TAG =
  'the message was altered, or its key, nonce, mode, info or associated data is different';
