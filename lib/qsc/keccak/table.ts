import type { Algorithm } from '../../algorithms/algorithm.js';
import { Catalogue } from '../../algorithms/catalogue.js';
import { plainSponge } from '../../algorithms/rows.js';
import { wrongType } from '../../errors.js';
import type { Options } from '../../values/check.js';
import { isData, toBytes } from '../../values/data.js';
import type { AlgorithmName } from './names.js';
import { checkKpaKey } from './parameters.js';
import * as rows from './rows.js';

const STRENGTHS = [128, 256, 512];

/** By a standard row: the option that asks for QSC's departure from it, and the row that has that. */
const departures = new Map<Algorithm, readonly [option: string, row: Algorithm]>();
for (const bits of STRENGTHS)
  departures.set(rows.cshake(bits), [rows.EMPTY_PREFIX, rows.prefixedCshake(bits)]);
for (const bits of STRENGTHS)
  departures.set(rows.kmac(bits), [rows.FORGEABLE_PADDING, rows.spillingKmac(bits)]);

export const table = new Catalogue([
  plainSponge('sha3-', 128, 0x06),
  plainSponge('shake', 512, 0x1f),
  ...departures.keys(),
  ...STRENGTHS.map(rows.kpa),
]);

/** Every row whose name a saved state can have. */
export const allRows: readonly Algorithm[] = [
  ...table.algorithms,
  ...Array.from(departures.values(), ([, row]) => row),
  rows.qscSponge,
];

/** Keys of the wrong type are left for the core to refuse. */
function checkKpaKeys({ defaultLength }: Algorithm, keys: unknown): void {
  const check = (key: unknown, what: string): void => {
    if (isData(key)) checkKpaKey(8 * defaultLength, toBytes(key, what), what);
  };
  if (!Array.isArray(keys)) check(keys, 'key');
  else for (let i = 0; i < keys.length; i++) check(keys[i], `key[${i}]`);
}

/** The row that serves a call with these options, which have not been checked yet. */
export function rowFor(algorithm: Algorithm, options: unknown): Algorithm {
  if (typeof options !== 'object' || options === null) return algorithm;
  if (algorithm.family === 'KPA') checkKpaKeys(algorithm, (options as Options).key);
  const departure = departures.get(algorithm);
  if (departure === undefined) return algorithm;
  const [option, row] = departure;
  const isWanted = (options as Options)[option];
  if (isWanted === undefined || isWanted === false) return algorithm;
  if (isWanted === true) return row;
  throw wrongType(option, 'a boolean', isWanted);
}

/** The canonical name of every algorithm that this entry point's functions take. */
export function getHashes(): AlgorithmName[] {
  return table.algorithms.map(({ name }) => name as AlgorithmName);
}
