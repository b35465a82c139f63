// The clock and the randomness, which callers can replace.
import { randomFillSync } from 'node:crypto';
import { binaryToBytes, rangeError, wrongType } from '../core/extend.js';
import { SkdpError } from './errors.js';
import { join } from './packet.js';

/** Gives Unix time in seconds. A fraction is dropped. */
export type Clock = () => number;
/** Gives `length` unpredictable bytes. */
export type Random = (length: number) => Uint8Array;

/** Some 1,100 years after 1970, and far below what `Date.now` gives. */
export const LATEST_TIME = 2 ** 35;

export function toFunction(value: unknown, what: string): (...args: unknown[]) => unknown {
  if (typeof value !== 'function') throw wrongType(what, 'a function', value);
  return value as (...args: unknown[]) => unknown;
}

export function toClock(value: unknown): Clock {
  if (value === undefined) return () => Math.floor(Date.now() / 1000);
  const clock = toFunction(value, 'clock');
  return () => {
    const now = clock();
    if (typeof now !== 'number') throw wrongType("clock's result", 'a number', now);
    if (now >= 0 && now <= LATEST_TIME) return Math.floor(now);
    throw rangeError(`clock must give Unix time in seconds, not ${now}`);
  };
}

/** The function that results gives bytes that its caller owns, and may wipe. */
export function toRandom(value: unknown): (length: number) => Buffer {
  const random = value === undefined ? undefined : toFunction(value, 'random');
  return (length) => {
    try {
      if (random === undefined) return randomFillSync(Buffer.allocUnsafeSlow(length));
      const bytes = binaryToBytes(random(length), "random's result", 'bytes');
      if (bytes.length === length) return join(bytes);
      throw rangeError(`random gave ${bytes.length} bytes instead of ${length}`);
    } catch (cause) {
      throw new SkdpError('random_failure', `Could not draw ${length} random bytes`, { cause });
    }
  };
}
