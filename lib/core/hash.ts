// Hashes one message in one call.
import type { OwnBuffer } from '#platform';
import type { Algorithm } from './algorithm.js';
import {
  binaryToBytes,
  checkOptionNames,
  checkOptionsAreLast,
  type Data,
  NO_BYTES,
  NO_OPTIONS,
  type Options,
  toBytes,
  toInteger,
  toMessage,
  toOptions,
} from './arguments.js';
import { resultOf, retire, setUp, shortResult } from './computation.js';
import { type Encoding, toEncoding } from './encodings.js';
import type { Engine } from './engine.js';
import { rangeError, wrongType, wrongValue } from './errors.js';
import type { Message } from './kernels.js';
import { LONGEST_SHORT } from './state-engine.js';

/** Options that ask for a string: an encoding, alone or among other options. */
export type AsText<Others> = Encoding | (Others & { encoding: Encoding });
/** Options that ask for a Buffer. */
export type AsBytes<Others> = 'buffer' | (Others & object & { encoding?: 'buffer' | undefined });
/** Options whose encoding is known only at run time. */
export type AsEither<Others> =
  Encoding | 'buffer' | (Others & object & { encoding?: Encoding | 'buffer' | undefined });
/** Options that have the result written to the start of `output`, which is then returned. */
export type Into<Output, Others> = Others & { output: Output; encoding?: undefined };

/** `hash` with the algorithm bound. */
export interface OneShot<Others = object> {
  <Output extends ArrayBufferView | ArrayBufferLike>(
    data: Data,
    options: Into<Output, Others>,
  ): Output;
  (data: Data, options: AsText<Others>): string;
  (data: Data, options?: AsBytes<Others>): OwnBuffer;
  (data: Data, options?: AsEither<Others>): OwnBuffer | string;
}

/** The option of the blocking calls. */
export interface BlockingOptions {
  /** How many threads a tree hash or a batch may use, the caller's among them. Default 1. */
  threads?: number | undefined;
}

export const BLOCKING_OPTIONS = ['encoding', 'output', 'threads'];

export function toThreads(value: unknown): number {
  return value === undefined ? 1 : toInteger(value, 'threads', 1, 2 ** 16);
}

/** The functions take an encoding as shorthand for `{ encoding }`. */
export function toCallOptions(options: unknown): Options {
  return typeof options === 'string'
    ? { encoding: options }
    : toOptions(options, 'an encoding or an object');
}

export function toTuple(data: unknown): Uint8Array[] {
  if (!Array.isArray(data)) throw wrongType("TupleHash's data", 'an array of elements', data);
  // Reading an element can run a getter, so read all of them before viewing any.
  return Array.from(data as unknown[]).map((element, i) => toBytes(element, `data[${i}]`));
}

/** The start of `output`, where the result goes. */
export function toTarget(
  output: unknown,
  length: number,
  encoding: Encoding | undefined,
): Uint8Array {
  if (encoding !== undefined) throw wrongValue('Pass either output or encoding, not both');
  const bytes = binaryToBytes(output, 'output', 'a Buffer, typed array, DataView or ArrayBuffer');
  if (bytes.length < length)
    throw rangeError(`output has ${bytes.length} bytes, but the result needs ${length}`);
  return bytes.length === length ? bytes : bytes.subarray(0, length);
}

function hashInto(engine: Engine, message: Message, target: Uint8Array): void {
  if (target.length > LONGEST_SHORT) {
    engine.digest(message, target);
  } else {
    const result = shortResult(engine, message, target.length, false) as Uint8Array;
    target.set(result);
    if (engine.secret) result.fill(0);
  }
}

/** Hashes with options whose names are checked already. */
export function hashChecked(algorithm: Algorithm, data: unknown, options: Options): unknown {
  const { output } = options;
  const encoding = toEncoding(options.encoding);
  const threads = toThreads(options.threads);
  const setup = setUp(algorithm, options);
  try {
    let engine = (threads > 1 ? setup.initial.withThreads?.(threads) : undefined) ?? setup.initial;
    if (algorithm.takesTuple) {
      engine = engine.clone();
      for (const element of toTuple(data)) engine.absorb(element);
    }
    const message = algorithm.takesTuple ? NO_BYTES : toMessage(data, 'data');
    if (output === undefined) return resultOf(engine, message, setup.length, encoding);
    hashInto(engine, message, toTarget(output, setup.length, encoding));
    return output;
  } finally {
    retire(setup);
  }
}

function holdsOnlyOutput(options: unknown): options is Options {
  if (typeof options !== 'object' || options === null || !('output' in options)) return false;
  for (const name in options) if (name !== 'output') return false;
  // A class's getters do not show in that loop. getPrototypeOf would take a twentieth of the call.
  return options.constructor === Object;
}

export function hashWith(algorithm: Algorithm, data: unknown, options: unknown): unknown {
  // Most calls name at most an encoding or an output, and need none of the checks below.
  const setup = algorithm.lastPlain;
  if (setup?.length === algorithm.defaultLength && !algorithm.takesTuple) {
    const { initial, length } = setup;
    if (options === undefined || typeof options === 'string')
      return resultOf(initial, toMessage(data, 'data'), length, toEncoding(options));
    const { output } = holdsOnlyOutput(options) ? options : NO_OPTIONS;
    if (output !== undefined) {
      hashInto(initial, toMessage(data, 'data'), toTarget(output, length, undefined));
      return output;
    }
  }
  const callOptions = toCallOptions(options);
  checkOptionNames(callOptions, algorithm.name, algorithm.options, BLOCKING_OPTIONS);
  return hashChecked(algorithm, data, callOptions);
}

/** `hash` with the algorithm bound. */
export function bind(algorithm: Algorithm): unknown {
  return (data: unknown, options?: unknown, surplus?: unknown) => {
    checkOptionsAreLast(surplus);
    return hashWith(algorithm, data, options);
  };
}
