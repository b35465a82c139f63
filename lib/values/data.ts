import { LONGEST_NATIVE_STRING, type Message } from '../addon.js';
import { rangeError, typeError, wrongType } from '../errors.js';

/** A string (as UTF-8), the bytes that a typed array or DataView views, or a whole buffer. */
export type Data = string | ArrayBufferView | ArrayBuffer | SharedArrayBuffer;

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
  return hasBrand(value, ArrayBuffer) || hasBrand(value, SharedArrayBuffer);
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
    if (length > 0 && length === (value as Uint8Array).length) return value as Uint8Array;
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

/** Unlike `Buffer.from`, leaves no copy of what may be a key in Node's shared pool. */
function encodeUtf8(text: string): Uint8Array {
  if (text === '') return NO_BYTES;
  const bytes = Buffer.alloc(Buffer.byteLength(text));
  bytes.write(text);
  return bytes;
}

export function toBytes(value: unknown, what: string): Uint8Array {
  if (typeof value === 'string') return encodeUtf8(value);
  return binaryToBytes(value, what, 'a string, Buffer, typed array, DataView or ArrayBuffer');
}

/** As `toBytes`, but leaves a short string for the addon to encode. */
export function toMessage(value: unknown, what: string): Message {
  return typeof value === 'string' && value.length <= LONGEST_NATIVE_STRING
    ? value
    : toBytes(value, what);
}
