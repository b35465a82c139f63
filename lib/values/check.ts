import { quote, rangeError, typeError, wrongType } from '../errors.js';

export type Options = Readonly<Record<string, unknown>>;

export const NO_OPTIONS: Options = Object.freeze({});

export function toInteger(value: unknown, what: string, least: number, most: number): number {
  if (typeof value !== 'number') throw wrongType(what, 'a number', value);
  if (Number.isInteger(value) && value >= least && value <= most) return value + 0; // never -0
  throw rangeError(`${what} must be an integer from ${least} to ${most}, not ${value}`);
}

export function toOptions(value: unknown, expected = 'an object'): Options {
  if (value === undefined) return NO_OPTIONS;
  if (
    typeof value !== 'object' ||
    value === null ||
    Symbol.iterator in value ||
    'byteLength' in value
  ) {
    throw wrongType('options', expected, value);
  }
  return value as Options;
}

/** Refuses any option that is in neither list. One that is `undefined` counts as absent. */
export function checkOptionNames(
  options: Options,
  owner: string,
  names: readonly string[],
  moreNames: readonly string[] = [],
): void {
  for (const name in options) {
    if (names.includes(name) || moreNames.includes(name) || options[name] === undefined) continue;
    const known = [...names, ...moreNames].join(', ') || 'none';
    throw typeError(
      'ERR_SHA3_UNKNOWN_OPTION',
      `${owner} does not take the option ${quote(name)} here. Its options are: ${known}`,
    );
  }
}

/** For the functions, where `(data, 'hex', { key })` would otherwise lose the key. */
export function checkOptionsAreLast(surplus: unknown): void {
  if (surplus !== undefined)
    checkNoSurplus([surplus], '(…, { encoding, …options }), with one argument for both');
}

/** A surplus argument usually means a mistaken order, so it is never ignored. */
export function checkNoSurplus(surplus: readonly unknown[], usage: string): void {
  for (const argument of surplus) {
    if (argument !== undefined) {
      throw typeError('ERR_SHA3_TOO_MANY_ARGUMENTS', `Too many arguments: the call is ${usage}`);
    }
  }
}
