import type { Algorithm } from '../algorithms/algorithm.js';
import { type AlgorithmOptions, readParameters } from '../algorithms/parameters.js';
import { cubeHash } from '../algorithms/rows.js';
import { rangeError } from '../errors.js';
import { checkNoSurplus, toInteger } from '../values/check.js';
import { Hasher } from './hasher.js';
import { begin, toClassOptions } from './setup.js';

const rows: Algorithm[] = [];

export function cubeHashOfSize(value: unknown): Algorithm {
  const bits = toInteger(value, 'bits', 8, 512);
  if (bits % 8 !== 0) throw rangeError(`bits must be a multiple of 8, not ${bits}`);
  return (rows[bits / 8] ??= cubeHash(bits));
}

/**
 * Bernstein's CubeHash i+r/b+f-h, which is not a standard. The default is CubeHash16/32 of the SHA-3
 * competition's second round. Members with fewer rounds are for compatibility, not security.
 *
 * @example
 * new CubeHash(512, { initRounds: 16, finalRounds: 32 }); // the final proposal, 16+16/32+32-512
 */
export class CubeHash extends Hasher {
  /** @param bits - The digest's size: a multiple of 8, from 8 to 512. */
  constructor(
    bits: number,
    options?: Pick<AlgorithmOptions, 'rounds' | 'blockSize' | 'initRounds' | 'finalRounds'>,
  );
  constructor(bits: unknown, options?: unknown, ...surplus: unknown[]) {
    checkNoSurplus(surplus, 'new CubeHash(bits, options)');
    const algorithm = cubeHashOfSize(bits);
    super(begin(algorithm, readParameters(algorithm, toClassOptions(algorithm, options)), false));
  }
}
