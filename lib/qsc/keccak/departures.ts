// Chooses between a standard algorithm and QSC's departure from it.
import { type Algorithm, type Options, toKey, wrongType } from '../../core/extend.js';
import { checkKpaKey } from './parameters.js';
import * as rows from './rows.js';

const STRENGTHS = [128, 256, 512];

/** By a standard row: the option that asks for QSC's departure from it, and the row that has that. */
const departures = new Map<Algorithm, readonly [option: string, row: Algorithm]>();

function withDepartures(
  standard: (bits: number) => Algorithm,
  option: string,
  departing: (bits: number) => Algorithm,
): Algorithm[] {
  return STRENGTHS.map((bits) => {
    const row = standard(bits);
    departures.set(row, [option, departing(bits)]);
    return row;
  });
}

export const cshakeRows = withDepartures(rows.cshake, rows.EMPTY_PREFIX, rows.prefixedCshake);
export const kmacRows = withDepartures(rows.kmac, rows.FORGEABLE_PADDING, rows.spillingKmac);
export const kpaRows = STRENGTHS.map(rows.kpa);

/** Finds a departure from one of these rows, by the name that its saved states have. */
export const departureAmong =
  (standard: readonly Algorithm[]) =>
  (name: string): Algorithm | undefined =>
    standard.map((row) => departures.get(row)?.[1]).find((row) => row?.name === name);

function checkKpaKeys({ defaultLength }: Algorithm, keys: unknown): void {
  const check = (key: unknown, what: string): void => {
    if (key !== undefined) checkKpaKey(8 * defaultLength, toKey(key, what), what);
  };
  if (!Array.isArray(keys)) check(keys, 'key');
  else for (let i = 0; i < keys.length; i++) check(keys[i], `key[${i}]`);
}

/** The row that serves a call with these options, which have not been checked yet. */
export function rowFor(algorithm: Algorithm, options: unknown): Algorithm {
  if (typeof options !== 'object' || options === null) return algorithm;
  if (kpaRows.includes(algorithm)) checkKpaKeys(algorithm, (options as Options).key);
  const departure = departures.get(algorithm);
  if (departure === undefined) return algorithm;
  const [option, row] = departure;
  const isWanted = (options as Options)[option];
  if (isWanted === undefined || isWanted === false) return algorithm;
  if (isWanted === true) return row;
  throw wrongType(option, 'a boolean', isWanted);
}
