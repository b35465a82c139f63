// The core's functions, over this entry point's table.
import {
  type Algorithm,
  type AsBytes,
  type AsEither,
  type AsText,
  type AsyncInput,
  type AsyncOptions,
  type BlockingOptions,
  checkOptionsAreLast,
  type Data,
  hashAsyncWith,
  hashFileWith,
  refuse,
  hashManyAsyncWith,
  hashManyWith,
  hashWith,
  type Into,
  type Messages,
  type OneShot,
  type OwnBuffer,
  type Spelling,
} from '../../core/extend.js';
import {
  createHashWith,
  type FilePath,
  type FileResult,
  type Hash,
  type HashCopyOptions,
  hashFilesWith,
} from '../../node/extend.js';
import { rowFor } from './departures.js';
import type { AlgorithmName } from './names.js';
import type { AlgorithmOptions, BatchOptions } from './options.js';
import { table } from './table.js';

type Name = Spelling<AlgorithmName>;

/** A function that gives `Text` if an encoding is named, and otherwise `Bytes`. */
interface Hashing<Input, Others, Bytes, Text> {
  (algorithm: Name, input: Input, options: AsText<Others>): Text;
  (algorithm: Name, input: Input, options?: AsBytes<Others>): Bytes;
  (algorithm: Name, input: Input, options?: AsEither<Others>): Bytes | Text;
}

type HashingInto<Input, Others> = <Output extends ArrayBufferView | ArrayBufferLike>(
  algorithm: Name,
  input: Input,
  options: Into<Output, Others>,
) => Output;

type Blocking<Input, Others, Text> = HashingInto<Input, Others & BlockingOptions> &
  Hashing<Input, Others & BlockingOptions, OwnBuffer, Text>;
type Later<Input, Others, Text> = Hashing<
  Input,
  Others & AsyncOptions,
  Promise<OwnBuffer>,
  Promise<Text>
>;
type FileResults<Result> = AsyncIterableIterator<FileResult<FilePath, Result>>;

function find(name: unknown, options: unknown, surplus?: unknown): Algorithm {
  checkOptionsAreLast(surplus);
  return rowFor(table.find(name), options);
}

/**
 * Hashes one message.
 *
 * @example
 * hash('kpa256', body, { key, encoding: 'hex' });
 */
export const hash = ((name: unknown, data: unknown, options?: unknown, surplus?: unknown) =>
  hashWith(find(name, options, surplus), data, options)) as Blocking<
  Data,
  AlgorithmOptions,
  string
>;

/** Hashes many messages on the vector lanes: to one Buffer, to `output`, or to a string for each. */
export const hashMany = ((name: unknown, messages: unknown, options?: unknown, surplus?: unknown) =>
  hashManyWith(find(name, options, surplus), messages, options)) as Blocking<
  Messages,
  BatchOptions,
  string[]
>;

/** `hash` off the event loop, which also takes a Blob, a stream or an async iterable. */
export const hashAsync = (async (
  name: unknown,
  data: unknown,
  options?: unknown,
  surplus?: unknown,
) => {
  try {
    return await hashAsyncWith(find(name, options, surplus), data, options);
  } catch (error) {
    return refuse(data, error);
  }
}) as Later<AsyncInput, AlgorithmOptions, string>;

/** `hashMany` off the event loop. Leave its arguments unchanged until the promise settles. */
export const hashManyAsync = (async (
  name: unknown,
  messages: unknown,
  options?: unknown,
  surplus?: unknown,
) => hashManyAsyncWith(find(name, options, surplus), messages, options)) as Later<
  Messages,
  BatchOptions,
  string[]
>;

/** Hashes a file off the event loop, in constant memory. */
export const hashFile = (async (
  name: unknown,
  path: unknown,
  options?: unknown,
  surplus?: unknown,
) => hashFileWith(find(name, options, surplus), path, options)) as Later<
  FilePath,
  AlgorithmOptions,
  string
>;

/** Hashes many files. Yields `{ path, digest }` or `{ path, error }`, in input order. */
export const hashFiles = ((name: unknown, paths: unknown, options?: unknown, surplus?: unknown) =>
  hashFilesWith(find(name, options, surplus), paths, options)) as Hashing<
  Iterable<FilePath> | AsyncIterable<FilePath>,
  AlgorithmOptions & AsyncOptions,
  FileResults<OwnBuffer>,
  FileResults<string>
>;

/** A stream in the manner of node:crypto's `createHash`. */
export function createHash(algorithm: Name, options?: AlgorithmOptions & HashCopyOptions): Hash {
  return createHashWith(find(algorithm, options), options);
}

/** SHA3-128, which is in no standard: 16 bytes, with only 64-bit collision resistance. */
export const sha3_128 = ((data: unknown, options?: unknown, surplus?: unknown) =>
  hashWith(find('sha3-128', options, surplus), data, options)) as OneShot;

/** SHAKE-512, which is in no standard: SHAKE with a rate of 72 bytes. `length` defaults to 64. */
export const shake512 = ((data: unknown, options?: unknown, surplus?: unknown) =>
  hashWith(find('shake512', options, surplus), data, options)) as OneShot<
  Pick<AlgorithmOptions, 'length'>
>;
