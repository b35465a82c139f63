// What noble takes as arguments. Where 1.8 and 2.x differ, whatever either gives a meaning to.
import { toBytes, toInteger, wrongType } from '../core/extend.js';

/** A Uint8Array with an ArrayBuffer of its own, in any version of TypeScript. */
export type Bytes = ReturnType<Uint8Array['slice']>;

/** Bytes, or a string as UTF-8. */
export type Input = Uint8Array | string;

/** By its tag too, for an array from another realm. */
function isBytes(value: unknown): value is Uint8Array {
  return (
    value instanceof Uint8Array ||
    (ArrayBuffer.isView(value) && Reflect.get(value, Symbol.toStringTag) === 'Uint8Array')
  );
}

export function toInput(value: unknown): Uint8Array {
  // The kernels cannot see through a Proxy, such as Vue puts around state.
  if (isBytes(value)) return ArrayBuffer.isView(value) ? value : Uint8Array.from(value);
  if (typeof value === 'string') return toBytes(value, 'data');
  throw wrongType('data', 'a Uint8Array or a string', value);
}

export function checkOutput(value: unknown): void {
  if (!isBytes(value)) throw wrongType('output', 'a Uint8Array', value);
}

export const toCount = (value: unknown, what: string): number =>
  toInteger(value, what, 0, Number.MAX_SAFE_INTEGER);

export const toRounds = (value: unknown): number => toInteger(value, 'rounds', 0, 24);
