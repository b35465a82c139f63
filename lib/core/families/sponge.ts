import { kernels } from '#platform';
import { type Algorithm, row } from '../algorithm.js';
import { binaryToBytes, checkNoSurplus, toInteger } from '../arguments.js';
import { Family } from '../catalogue.js';
import { Computation, toClassOptions } from '../computation.js';
import { rangeError, typeError } from '../errors.js';
import { Hasher } from '../hasher.js';
import { spongeState, StateEngine } from '../state-engine.js';

/** It has a class but no name in the table, since it has no defaults for a name to stand for. */
export const rawSponge: Algorithm = /* @__PURE__ */ row(
  { name: 'sponge', family: 'Sponge', defaultLength: 0, blockLength: 136 },
  {
    options: ['rate', 'suffix', 'rounds'],
    ranges: { rate: [1, 199], suffix: [0x01, 0xff], rounds: [1, 24] },
    blockSetting: 'rate',
    isAlwaysXof: true,
    start: ({ settings: { rate, suffix, rounds } }) => {
      if (rate === undefined || suffix === undefined)
        throw typeError('ERR_MISSING_ARGS', 'A Sponge needs a rate and a suffix');
      return new StateEngine(spongeState(rate, suffix, rounds));
    },
  },
);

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
    super(Computation.of(rawSponge, toClassOptions(rawSponge, options)));
  }
}

export const sponges: Family = /* @__PURE__ */ new Family(Sponge, [], {
  unlisted: (name) => (name === rawSponge.name ? rawSponge : undefined),
});

/**
 * Applies Keccak-p[1600, rounds] (FIPS 202) to a state in place, and returns that state.
 *
 * @param state - 200 bytes: 25 words, each with its lowest byte first.
 * @param rounds - 1 to 24. The default, 24, is Keccak-f[1600].
 */
export function keccakP1600<State extends ArrayBufferView | ArrayBufferLike>(
  state: State,
  rounds = 24,
): State {
  const bytes = binaryToBytes(state, 'state', 'a Buffer, typed array, DataView or ArrayBuffer');
  if (bytes.length !== 200) throw rangeError(`state must have 200 bytes, not ${bytes.length}`);
  kernels.permute(bytes, toInteger(rounds, 'rounds', 1, 24));
  return state;
}
