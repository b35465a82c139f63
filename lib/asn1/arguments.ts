import { types } from 'node:util';
import { Asn1Error, badArgument } from './errors.js';

/** The bytes that a typed array or DataView views, or a whole buffer. */
export type Bytes = ArrayBufferView | ArrayBuffer | SharedArrayBuffer;

/** Views the bytes without copying them. */
export function toView(value: unknown, what: string): Buffer {
  try {
    if (types.isAnyArrayBuffer(value)) return Buffer.from(value);
    if (ArrayBuffer.isView(value))
      return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  } catch {
    throw badArgument(`${what} has no memory: its buffer was transferred or shrunk`);
  }
  const hint = typeof value === 'string' ? ', not a string. readPem reads PEM text' : '';
  throw badArgument(`${what} must be a Buffer, typed array, DataView or ArrayBuffer${hint}`);
}

export function toCount(value: unknown, what: string): number {
  if (Number.isSafeInteger(value) && (value as number) >= 0) return value as number;
  throw badArgument(`${what} must be an integer, 0 or more`);
}

export function toChoice<T>(value: unknown, what: string, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw badArgument(`${what} must be one of: ${choices.join(', ')}`);
}

/** Reads options that have one member. Its default is the first choice. */
export function soleOption<T>(options: unknown, name: string, choices: readonly T[]): T {
  if (options === undefined) return choices[0];
  const isObject = typeof options === 'object' && options !== null;
  if (!isObject || Object.keys(options).some((key) => key !== name))
    throw badArgument(`options must be an object with no other member than ${name}`);
  return toChoice((options as Record<string, unknown>)[name] ?? choices[0], name, choices);
}

/** Copies all of `source` or nothing, and returns its length. */
export function copyInto(target: unknown, source: Uint8Array, offset: number): number {
  const view = toView(target, 'target');
  if (view.length < source.length) {
    const problem = `The result has ${source.length} bytes, and target has room for ${view.length}`;
    throw new Asn1Error('BUFFER_TOO_SMALL', problem, offset);
  }
  view.set(source);
  return source.length;
}
