// Checks what users pass, and turns it into bytes, numbers and options.
import { decode } from '#platform';
import { quote, rangeError, typeError, wrongType } from './errors.js';
import { LONGEST_KERNEL_STRING, type Message } from './kernels.js';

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
    checkNoSurplus([surplus], '(..., { encoding, ...options }), with one argument for both');
}

/** A surplus argument usually means a mistaken order, so it is never ignored. */
export function checkNoSurplus(surplus: readonly unknown[], usage: string): void {
  for (const argument of surplus) {
    if (argument !== undefined) {
      throw typeError('ERR_SHA3_TOO_MANY_ARGUMENTS', `Too many arguments: the call is ${usage}`);
    }
  }
}

/** A string (as UTF-8), the bytes that a typed array or DataView views, or a whole buffer. */
export type Data = string | ArrayBufferView | ArrayBuffer | SharedArrayBuffer;

/** Data, or a secret `KeyObject` of node:crypto. */
export type Key = Data | { readonly type: string; export(): unknown };

export const NO_BYTES: Uint8Array = new Uint8Array(new ArrayBuffer(0));

type Getter<T> = (this: unknown) => T;

// The built-in getters work across realms, and cannot be misled by a subclass or an own property.
function getter<T>(prototype: object, key: PropertyKey): Getter<T> {
  return (Object.getOwnPropertyDescriptor(prototype, key) as { get: Getter<T> }).get;
}

function viewGetters(prototype: object): {
  buffer: Getter<ArrayBufferLike>;
  offset: Getter<number>;
  size: Getter<number>;
} {
  return {
    buffer: getter(prototype, 'buffer'),
    offset: getter(prototype, 'byteOffset'),
    size: getter(prototype, 'byteLength'),
  };
}

const typedArrayPrototype = Object.getPrototypeOf(Uint8Array.prototype) as Uint8Array;
const typedArrayName = getter<string | undefined>(typedArrayPrototype, Symbol.toStringTag);
const typedArrayLength = getter<number>(typedArrayPrototype, 'length');
const typedArray = viewGetters(typedArrayPrototype);
const dataView = viewGetters(DataView.prototype);

function hasBrand(value: unknown, constructor: { prototype: object }): boolean {
  try {
    getter(constructor.prototype, 'byteLength').call(value);
    return true;
  } catch {
    return false;
  }
}

function isBuffer(value: unknown): value is ArrayBufferLike {
  // Pages that are not isolated, and Electron's renderers, have no SharedArrayBuffer.
  return (
    hasBrand(value, ArrayBuffer) ||
    (typeof SharedArrayBuffer === 'function' && hasBrand(value, SharedArrayBuffer))
  );
}

export function isData(value: unknown): value is Data {
  if (typeof value === 'string' || ArrayBuffer.isView(value)) return true;
  // The brand checks throw inside, which is slow, so spare them what is plainly no buffer.
  return typeof value === 'object' && value !== null && 'byteLength' in value && isBuffer(value);
}

function viewBytes(view: ArrayBufferView): Uint8Array {
  const isDataView = typedArrayName.call(view) === undefined;
  const { buffer, offset, size } = isDataView ? dataView : typedArray;
  // A typed array that has lost its memory reports a size of 0, but its methods throw.
  if (!isDataView && size.call(view) === 0) typedArrayPrototype.at.call(view, 0);
  return new Uint8Array(buffer.call(view), offset.call(view), size.call(view));
}

/** Views binary data as bytes without copying it. */
export function binaryToBytes(value: unknown, what: string, expected: string): Uint8Array {
  if (typedArrayName.call(value) === 'Uint8Array') {
    const length = typedArrayLength.call(value);
    const bytes = value as Uint8Array;
    if (length > 0 && length === bytes.length && length === bytes.byteLength) return bytes;
  }
  const isView = ArrayBuffer.isView(value);
  if (!isView && !isBuffer(value)) throw wrongType(what, expected, value);
  try {
    return isView ? viewBytes(value) : new Uint8Array(value);
  } catch (error) {
    if ((error as Error).name === 'RangeError') {
      throw rangeError(`${what} is larger than this runtime's largest Buffer. Pass it in pieces.`);
    }
    throw typeError(
      'ERR_SHA3_DETACHED',
      `${what} has no memory: its buffer was transferred or shrunk. Hash it before that, or a copy.`,
    );
  }
}

export function toBytes(value: unknown, what: string): Uint8Array {
  if (typeof value === 'string') return value === '' ? NO_BYTES : decode(value, 'utf8');
  return binaryToBytes(value, what, 'a string, Buffer, typed array, DataView or ArrayBuffer');
}

/** As `toBytes`, but leaves a short string for the kernels to encode. */
export function toMessage(value: unknown, what: string): Message {
  return typeof value === 'string' && value.length <= LONGEST_KERNEL_STRING
    ? value
    : toBytes(value, what);
}

export function isCryptoKey(value: unknown): boolean {
  return typeof value === 'object' && value !== null && 'extractable' in value && 'usages' in value;
}

/** The bytes of a secret KeyObject. What is no key object at all is returned as it is. */
export function unwrapKey(value: unknown, what: string): unknown {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if ('symmetricKeySize' in value) return (value as unknown as Exclude<Key, Data>).export();
  if ('asymmetricKeyType' in value)
    throw typeError(
      'ERR_INVALID_ARG_TYPE',
      `${what} must be a secret KeyObject, not half of a key pair`,
    );
  if (isCryptoKey(value))
    throw typeError(
      'ERR_INVALID_ARG_TYPE',
      `${what} must not be a CryptoKey. Pass KeyObject.from(key) of node:crypto. ` +
        "On the web, pass the key's bytes, which subtle.exportKey gives only if it is extractable.",
    );
  return value;
}

/** As `toBytes`, but also takes a secret KeyObject. */
export function toKey(value: unknown, what: string): Uint8Array {
  return toBytes(unwrapKey(value, what), what);
}

/** `list.forEach(hash.update, hash)` passes an index and the list after the data. */
export function isFromForEach(second: unknown, third: unknown): boolean {
  return typeof second === 'number' && third !== undefined;
}
