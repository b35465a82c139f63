// Makes the rows of this entry point's table. The standard ones are the core's, at another rate.
import {
  absorbPadded,
  type Algorithm,
  cshake as standardCshake,
  CSHAKE_SUFFIX,
  kmac as standardKmac,
  KMAC_NAME,
  kmacPrefixing,
  type Prefixing,
  rangeError,
  rawSponge,
  row,
  spongeState,
  StateEngine,
  typeError,
} from '../../core/extend.js';
import { KpaEngine, spillingStart, WideSpongeEngine } from './engines.js';
import { RATES, SPONGE_RANGES, toRate, toRounds } from './parameters.js';

export const FORGEABLE_PADDING = 'hazardousForgeablePadding';
export const EMPTY_PREFIX = 'hazardousEmptyPrefix';

function withHazard(standard: Algorithm, option: string): Algorithm {
  const defaultLength = Math.min(standard.defaultLength, 64);
  return { ...standard, defaultLength, options: [...standard.options, option] };
}

export const cshake = (strength: number): Algorithm =>
  withHazard(standardCshake(strength), EMPTY_PREFIX);

export const kmac = (strength: number): Algorithm =>
  withHazard(standardKmac(strength), FORGEABLE_PADDING);

/** QSC's stateful cSHAKE, which does not become SHAKE when both of its strings are empty. */
export function startPrefixed(
  rate: number,
  name: Uint8Array,
  customization: Uint8Array,
): StateEngine {
  const engine = new StateEngine(spongeState(rate, CSHAKE_SUFFIX));
  absorbPadded(engine, rate, name, customization);
  return engine;
}

export function prefixedCshake(strength: number): Algorithm {
  return {
    ...cshake(strength),
    name: `qsc-cshake${strength}`,
    start: ({ name, customization }) => startPrefixed(RATES[strength], name, customization),
  };
}

function checkFixedLength(length: number, what: string): void {
  if (length === 0) throw rangeError(`length cannot be 0: ${what} has no XOF mode`);
}

/** QSC's KMAC, whose last block is not the standard's when the encoded length would fill it. */
export function spillingKmac(strength: number): Algorithm {
  const rate = RATES[strength];
  return {
    ...kmac(strength),
    name: `qsc-kmac${strength}`,
    start: ({ key, customization, length }) => {
      checkFixedLength(length, "QSC's KMAC");
      return WideSpongeEngine.plain(rate, 24, CSHAKE_SUFFIX).takeKey(key, KMAC_NAME, customization);
    },
    prefixing: ({ length }): Prefixing => ({
      ...kmacPrefixing(rate, undefined, length),
      ...spillingStart(rate),
    }),
  };
}

/** The key's length is checked where the row is chosen: see departures.ts. */
export function kpa(strength: number): Algorithm {
  const shape = {
    name: `kpa${strength}`,
    family: 'KPA',
    defaultLength: strength / 8,
    blockLength: RATES[strength],
  };
  return row(shape, {
    options: ['key', 'length', 'customization'],
    leastLength: 4,
    bindsLength: true,
    start: ({ key, customization, length }) => {
      checkFixedLength(length, 'KPA');
      return KpaEngine.start(RATES[strength], key, customization);
    },
  });
}

/** Like the core's raw sponge, it has a class but no name in the table. */
export const qscSponge: Algorithm = {
  ...rawSponge,
  name: 'qsc-sponge',
  family: 'QscSponge',
  ranges: SPONGE_RANGES,
  start: ({ settings: { rate, suffix, rounds = 24 } }) => {
    if (suffix === undefined) throw typeError('ERR_MISSING_ARGS', 'A QscSponge needs a suffix');
    return WideSpongeEngine.plain(toRate(rate), toRounds(rounds), suffix);
  },
};
