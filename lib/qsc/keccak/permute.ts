import { binaryToBytes, rangeError } from '../../core/extend.js';
import { wide } from './addon.js';
import { toRounds } from './parameters.js';

/**
 * Applies QSC's permutation to a state in place, and returns that state. It runs the first `rounds`
 * rounds of Keccak-f, where FIPS 202's Keccak-p (`keccakP1600`) runs the last: they agree at 24 only.
 *
 * @param state - 200 bytes.
 * @param rounds - An even number from 12 to 48.
 */
export function qscPermute<State extends ArrayBufferView | ArrayBufferLike>(
  state: State,
  rounds = 24,
): State {
  const words = binaryToBytes(state, 'state', '200 bytes');
  if (words.length !== 200) throw rangeError(`state must have 200 bytes, not ${words.length}`);
  wide.widePermute(words, toRounds(rounds));
  return state;
}
