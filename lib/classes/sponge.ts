import { native } from '../addon.js';
import { readParameters } from '../algorithms/parameters.js';
import { rawSponge } from '../algorithms/rows.js';
import { rangeError, typeError } from '../errors.js';
import { checkNoSurplus, toInteger } from '../values/check.js';
import { binaryToBytes } from '../values/data.js';
import { Hasher } from './hasher.js';
import { begin, toClassOptions } from './setup.js';

/** The parameters of a raw sponge. */
export interface SpongeOptions {
  /** Bytes in a block, 1 to 199. The rest of the 200 is the capacity, which sets the strength. */
  rate: number;
  /** The first padding byte: 0x01 for Keccak, 0x06 for SHA-3, 0x1f for SHAKE. */
  suffix: number;
  /** The last `rounds` rounds of Keccak-f, as in FIPS 202's Keccak-p: 1 to 24. Default 24. */
  rounds?: number | undefined;
}

/** The raw Keccak sponge, an XOF. It takes weak parameters too: prefer a named algorithm. */
export class Sponge extends Hasher {
  constructor(options: SpongeOptions);
  constructor(options: unknown, ...surplus: unknown[]) {
    checkNoSurplus(surplus, 'new Sponge({ rate, suffix, rounds })');
    const parameters = readParameters(rawSponge, toClassOptions(rawSponge, options));
    if (parameters.settings.rate === undefined || parameters.settings.suffix === undefined) {
      throw typeError('ERR_MISSING_ARGS', 'A Sponge needs a rate and a suffix');
    }
    super(begin(rawSponge, parameters, true));
  }
}

/**
 * Applies Keccak-p[1600, rounds] (FIPS 202) to a state in place, and returns that state.
 *
 * @param state - 200 bytes, such as a Buffer or a BigUint64Array of 25 lanes.
 * @param rounds - 1 to 24. The default, 24, is Keccak-f[1600].
 */
export function keccakP1600<State extends ArrayBufferView | ArrayBufferLike>(
  state: State,
  rounds = 24,
): State {
  const bytes = binaryToBytes(state, 'state', 'a Buffer, typed array, DataView or ArrayBuffer');
  if (bytes.length !== 200) throw rangeError(`state must have 200 bytes, not ${bytes.length}`);
  native.permute(bytes, toInteger(rounds, 'rounds', 1, 24));
  return state;
}
