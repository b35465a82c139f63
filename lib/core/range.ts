import { type Options, toInteger } from './arguments.js';
import type { Range } from './async/source.js';
import { rangeError } from './errors.js';

export type { Range };

/** The options of the calls that can read a part of a file. */
export interface RangeOptions {
  /** The first byte to read, counted from 0. It may equal the file's size, but not exceed it. */
  start?: number | undefined;
  /** The last byte to read, as in node:fs and HTTP. By default, or if it is past it, the file's last. */
  end?: number | undefined;
}

export const RANGE_OPTIONS = ['start', 'end'];

const toOffset = (value: unknown, what: string): number =>
  toInteger(value, what, 0, Number.MAX_SAFE_INTEGER);

/** Undefined if neither option is given. */
export function toRange({ start, end }: Options): Range | undefined {
  if (start === undefined && end === undefined) return undefined;
  const range = {
    start: start === undefined ? 0 : toOffset(start, 'start'),
    end: end === undefined || end === Infinity ? Infinity : toOffset(end, 'end'),
  };
  if (range.start <= range.end) return range;
  throw rangeError(`The range runs backwards: start is ${range.start}, and end is ${range.end}`);
}
