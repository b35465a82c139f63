import type { KeyObject } from 'node:crypto';
import { binaryToBytes, type Options, rangeError, unwrapKey, wrongType } from '../core/extend.js';

/** The strength of the master and device keys. A message has 128-bit keys in every mode. */
export type Mode = 128 | 256 | 512;

/** How many sponge blocks of keys one token gives. */
export type Multiplier = 2 | 4 | 6 | 8 | 10 | 12;

/** Binary data. Strings are refused here, so that hex is never taken for a key. */
export type Bytes = ArrayBufferView | ArrayBuffer | SharedArrayBuffer;

/** A key's bytes, or a secret `KeyObject` of node:crypto. */
export type Secret = Bytes | KeyObject;

/** What a device and its server must agree on. Neither has a default: a mismatch gives garbage. */
export interface Settings {
  /** The reference implementation is usually built with 256. */
  mode: Mode;
  /** The reference implementation is usually built with 4. */
  multiplier: Multiplier;
}

/** The size of a message, a transaction key and a tag. */
export const BLOCK = 16;
export const DEVICE_ID_SIZE = 12;
export const KSN_SIZE = 16;
/** One more than the last counter that has a key. */
export const COUNTER_END = 2 ** 32;

export interface ModeParameters {
  readonly mode: Mode;
  readonly keySize: number;
  readonly rate: number;
  readonly modeByte: number;
}

export interface Parameters extends ModeParameters {
  readonly multiplier: Multiplier;
  /** The keys in an epoch. */
  readonly cacheSize: number;
}

const MODES: readonly ModeParameters[] = [
  { mode: 128, keySize: 16, rate: 168, modeByte: 0x09 },
  { mode: 256, keySize: 32, rate: 136, modeByte: 0x0a },
  { mode: 512, keySize: 64, rate: 72, modeByte: 0x0b },
];
const MULTIPLIERS: readonly Multiplier[] = [2, 4, 6, 8, 10, 12];

function notOneOf(what: string, choices: string, value: unknown): Error {
  return typeof value === 'number'
    ? rangeError(`${what} must be ${choices}, not ${value}`)
    : wrongType(what, choices, value);
}

export function toMode(value: unknown): ModeParameters {
  const found = MODES.find(({ mode }) => mode === value);
  if (found === undefined) throw notOneOf('mode', '128, 256 or 512', value);
  return found;
}

export function toParameters(options: Options): Parameters {
  const mode = toMode(options.mode);
  const multiplier = MULTIPLIERS.find((each) => each === options.multiplier);
  if (multiplier === undefined)
    throw notOneOf('multiplier', '2, 4 (the usual one), 6, 8, 10 or 12', options.multiplier);
  return { ...mode, multiplier, cacheSize: (multiplier * mode.rate) / BLOCK };
}

export function toBinary(value: unknown, what: string): Uint8Array {
  return binaryToBytes(value, what, 'a Buffer, typed array, DataView or ArrayBuffer');
}

/** A view of exactly `size` bytes. */
export function toSized(value: unknown, what: string, size: number): Uint8Array {
  const bytes = toBinary(value, what);
  if (bytes.length === size) return bytes;
  throw rangeError(`${what} must have ${size} bytes, not ${bytes.length}`);
}

export function toSizedKey(value: unknown, what: string, size: number): Uint8Array {
  return toSized(unwrapKey(value, what), what, size);
}

export function toObject(value: unknown, what: string): Options {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value))
    throw wrongType(what, 'an object', value);
  return value as Options;
}

/** Checks an optional callback, whose result is not to be trusted either. */
export function toCallback(
  value: unknown,
  what: string,
): ((...args: unknown[]) => unknown) | undefined {
  if (value === undefined || typeof value === 'function')
    return value as ((...args: unknown[]) => unknown) | undefined;
  throw wrongType(what, 'a function', value);
}

/** A Buffer that owns its memory. */
export function copyOf(bytes: Uint8Array): Buffer {
  const copy = Buffer.alloc(bytes.length);
  copy.set(bytes);
  return copy;
}
