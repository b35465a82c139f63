// Turns what users pass into checked values. QSC's hazardous uses are refused here.
import { isSharedArrayBuffer } from 'node:util/types';
import {
  binaryToBytes,
  checkOptionNames,
  NO_BYTES,
  NO_OPTIONS,
  type Options,
  quote,
  rangeError,
  toBytes,
  toKey,
  toOptions,
  typeError,
  wrongType,
  wrongValue,
} from '../../core/extend.js';
import type { Keying } from './state.js';

export const AUTHENTICATED_MODES = ['kmac24', 'kmacr12', 'qmac'] as const;
const CSX_MODES = [...AUTHENTICATED_MODES, 'none'] as const;

export const CSX_KEY_OPTIONS = [
  'mode',
  'info',
  'hazardousTruncatedInfo',
  'hazardousNoAuthentication',
];
export const RCS_KEY_OPTIONS = ['mode', 'info'];

/** Copies the options, so that no getter can run once a buffer has been looked at. */
export function readOptions(value: unknown, owner: string, names: readonly string[]): Options {
  if (value === undefined) return NO_OPTIONS;
  const given = toOptions(value);
  checkOptionNames(given, owner, names);
  const options: Record<string, unknown> = {};
  for (const name of names) options[name] = given[name];
  return options;
}

export function isSet(options: Options, name: string): boolean {
  const value = options[name];
  if (value === undefined || typeof value === 'boolean') return value === true;
  throw wrongType(name, 'a boolean', value);
}

export function hazard(problem: string, option: string): TypeError {
  return typeError(
    'ERR_SHA3_HAZARD',
    `${problem} To match a peer regardless, set ${option}: true.`,
  );
}

export function toChoice<T extends string>(value: unknown, what: string, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  const expected = `one of ${choices.join(', ')}`;
  if (typeof value !== 'string') throw wrongType(what, expected, value);
  // A long string here may be a key in the wrong place.
  const shown = value.length > 16 ? '' : `, not ${quote(value)}`;
  throw wrongValue(`${what} must be ${expected}${shown}`);
}

export function toMode<T extends string>({ mode = 'kmac24' }: Options, modes: readonly T[]): T {
  return toChoice(mode, 'mode', modes);
}

export function toSizedBytes(
  value: unknown,
  what: string,
  lengths: readonly number[],
  convert = toBytes,
): Uint8Array {
  const bytes = convert(value, what);
  if (lengths.includes(bytes.length)) return bytes;
  const hint = typeof value === 'string' ? '. A string is taken as UTF-8, so decode hex first' : '';
  throw rangeError(`${what} must be ${lengths.join(' or ')} bytes, not ${bytes.length}${hint}`);
}

export const toSizedKey = (key: unknown, lengths: readonly number[]): Uint8Array =>
  toSizedBytes(key, 'key', lengths, toKey);

export function toOptionalBytes(value: unknown, what: string): Uint8Array {
  return value === undefined ? NO_BYTES : toBytes(value, what);
}

export function toAssociatedData(value: unknown): Uint8Array {
  const bytes = toBytes(value, 'associatedData');
  if (bytes.length < 2 ** 32) return bytes;
  throw rangeError('associatedData must be shorter than 4 GiB: the tag has 32 bits for its length');
}

export const toBinary = (value: unknown, what: string): Uint8Array =>
  binaryToBytes(value, what, 'a Buffer, typed array, DataView or ArrayBuffer');

/** Shared memory is copied, or another thread could change it after its tag was checked. */
export function toCiphertext(value: unknown): Uint8Array {
  const bytes = toBinary(value, 'ciphertext');
  return isSharedArrayBuffer(bytes.buffer) ? new Uint8Array(bytes) : bytes;
}

export function unprotectedAssociatedData(): TypeError {
  return wrongValue('Mode none has no tag, and so cannot protect associated data');
}

export const toCsxKey = (key: unknown): Uint8Array => toSizedKey(key, [64]);

export function csxKeying(key: unknown, options: Options): Keying {
  const mode = toMode(options, CSX_MODES);
  if (!isSet(options, 'hazardousNoAuthentication') && mode === 'none') {
    throw hazard('Mode none detects no tampering. Use kmac24.', 'hazardousNoAuthentication');
  }
  const info = toOptionalBytes(options.info, 'info');
  const most = isSet(options, 'hazardousTruncatedInfo') || mode === 'none' ? 48 : 14;
  if (info.length > 48) throw rangeError(`info must be at most ${most} bytes, not ${info.length}`);
  if (info.length > most) {
    throw hazard(
      `info has ${info.length} bytes, but CSX ignores all after the first 14. Shorten it.`,
      'hazardousTruncatedInfo',
    );
  }
  return { algorithm: 'CSX', mode, key: toCsxKey(key), info };
}

export function rcsKeying(key: unknown, options: Options): Keying {
  const mode = toMode(options, AUTHENTICATED_MODES);
  if (!isSet(options, 'hazardousQmac') && mode === 'qmac') {
    throw hazard(
      "RCS's qmac does not protect a message's length. Use kmac24; only new RCS() offers qmac.",
      'hazardousQmac',
    );
  }
  const info = toOptionalBytes(options.info, 'info');
  return { algorithm: 'RCS', mode, key: toSizedKey(key, [32, 64]), info };
}
