// The public functions whose code loads on first use.
import type { AlgorithmName, Spelling } from './algorithms/names.js';
import type { AlgorithmOptions } from './algorithms/parameters.js';
import { table } from './algorithms/table.js';
import type { AsyncInput, AsyncOptions, FilePath, FileResult } from './async/options.js';
import type { BatchOptions } from './batch/batch.js';
import type { Messages } from './batch/messages.js';
import type { Hasher } from './classes/hasher.js';
import type { Hash, HashStreamOptions } from './hash-stream.js';
import type { AsBytes, AsEither, AsText } from './hash.js';
import { lazy } from './lazy.js';
import { checkOptionsAreLast } from './values/check.js';
import type { OwnBuffer } from './values/output.js';

/**
 * Hashes many messages, of any lengths, on the vector lanes.
 *
 * @returns One Buffer with the digests back to back.
 * @example
 * hashMany('sha3-256', ['a', 'b'], 'hex');
 * hashMany('keccak-256', { data: level, size: 64 });
 */
export function hashMany(
  algorithm: Spelling<AlgorithmName>,
  messages: Messages,
  options?: AsBytes<BatchOptions>,
): OwnBuffer;
/** Hashes many messages on the vector lanes, to a string for each. */
export function hashMany(
  algorithm: Spelling<AlgorithmName>,
  messages: Messages,
  options: AsText<BatchOptions>,
): string[];
/** The same, for an encoding that is known only at run time. */
export function hashMany(
  algorithm: Spelling<AlgorithmName>,
  messages: Messages,
  options?: AsEither<BatchOptions>,
): OwnBuffer | string[];
export function hashMany(
  algorithm: unknown,
  messages: unknown,
  options?: unknown,
  surplus?: unknown,
): unknown {
  checkOptionsAreLast(surplus);
  return lazy.batch().hashManyWith(table.find(algorithm), messages, options);
}

/**
 * `hash` off the event loop, which also takes a Blob, a stream or an async iterable. Tree hashes
 * use several threads. Leave the input unchanged until the promise settles.
 */
export function hashAsync(
  algorithm: Spelling<AlgorithmName>,
  data: AsyncInput,
  options?: AsBytes<AlgorithmOptions & AsyncOptions>,
): Promise<OwnBuffer>;
/** `hash` off the event loop, to a string. */
export function hashAsync(
  algorithm: Spelling<AlgorithmName>,
  data: AsyncInput,
  options: AsText<AlgorithmOptions & AsyncOptions>,
): Promise<string>;
/** The same, for an encoding that is known only at run time. */
export function hashAsync(
  algorithm: Spelling<AlgorithmName>,
  data: AsyncInput,
  options?: AsEither<AlgorithmOptions & AsyncOptions>,
): Promise<OwnBuffer | string>;
export async function hashAsync(
  algorithm: unknown,
  data: unknown,
  options?: unknown,
  surplus?: unknown,
): Promise<unknown> {
  checkOptionsAreLast(surplus);
  return lazy.hashAsync().hashAsyncWith(table.find(algorithm), data, options);
}

/**
 * `hashMany` off the event loop, on several threads. Leave the bytes of the messages, and of
 * keys or customizations in arrays, unchanged until the promise settles.
 */
export function hashManyAsync(
  algorithm: Spelling<AlgorithmName>,
  messages: Messages,
  options?: AsBytes<BatchOptions & AsyncOptions>,
): Promise<OwnBuffer>;
/** `hashMany` off the event loop, to a string for each message. */
export function hashManyAsync(
  algorithm: Spelling<AlgorithmName>,
  messages: Messages,
  options: AsText<BatchOptions & AsyncOptions>,
): Promise<string[]>;
/** The same, for an encoding that is known only at run time. */
export function hashManyAsync(
  algorithm: Spelling<AlgorithmName>,
  messages: Messages,
  options?: AsEither<BatchOptions & AsyncOptions>,
): Promise<OwnBuffer | string[]>;
export async function hashManyAsync(
  algorithm: unknown,
  messages: unknown,
  options?: unknown,
  surplus?: unknown,
): Promise<unknown> {
  checkOptionsAreLast(surplus);
  return lazy.batchAsync().hashManyAsyncWith(table.find(algorithm), messages, options);
}

/**
 * Hashes a file off the event loop, in constant memory.
 *
 * @example
 * await hashFile('kt128', 'disk.img', { encoding: 'hex', signal, onProgress });
 */
export function hashFile(
  algorithm: Spelling<AlgorithmName>,
  path: FilePath,
  options?: AsBytes<AlgorithmOptions & AsyncOptions>,
): Promise<OwnBuffer>;
/** Hashes a file off the event loop, to a string. */
export function hashFile(
  algorithm: Spelling<AlgorithmName>,
  path: FilePath,
  options: AsText<AlgorithmOptions & AsyncOptions>,
): Promise<string>;
/** The same, for an encoding that is known only at run time. */
export function hashFile(
  algorithm: Spelling<AlgorithmName>,
  path: FilePath,
  options?: AsEither<AlgorithmOptions & AsyncOptions>,
): Promise<OwnBuffer | string>;
export async function hashFile(
  algorithm: unknown,
  path: unknown,
  options?: unknown,
  surplus?: unknown,
): Promise<unknown> {
  checkOptionsAreLast(surplus);
  return lazy.hashAsync().hashFileWith(table.find(algorithm), path, options);
}

/**
 * Hashes many files on several threads and lanes. Yields `{ path, digest }`, or `{ path, error }`
 * for a file that cannot be read, in input order. Leaving the loop stops the work.
 */
export function hashFiles<Path extends FilePath>(
  algorithm: Spelling<AlgorithmName>,
  paths: Iterable<Path> | AsyncIterable<Path>,
  options?: AsBytes<AlgorithmOptions & AsyncOptions>,
): AsyncIterableIterator<FileResult<Path, OwnBuffer>>;
/** Hashes many files, to a string for each. */
export function hashFiles<Path extends FilePath>(
  algorithm: Spelling<AlgorithmName>,
  paths: Iterable<Path> | AsyncIterable<Path>,
  options: AsText<AlgorithmOptions & AsyncOptions>,
): AsyncIterableIterator<FileResult<Path, string>>;
/** The same, for an encoding that is known only at run time. */
export function hashFiles<Path extends FilePath>(
  algorithm: Spelling<AlgorithmName>,
  paths: Iterable<Path> | AsyncIterable<Path>,
  options?: AsEither<AlgorithmOptions & AsyncOptions>,
): AsyncIterableIterator<FileResult<Path, OwnBuffer | string>>;
export function hashFiles(
  algorithm: unknown,
  paths: unknown,
  options?: unknown,
  surplus?: unknown,
): AsyncIterableIterator<unknown> {
  checkOptionsAreLast(surplus);
  return lazy.files().hashFilesWith(table.find(algorithm), paths, options);
}

/** A stand-in for node:crypto's `createHash`, for every algorithm here. */
export function createHash(algorithm: Spelling<AlgorithmName>, options?: HashStreamOptions): Hash {
  return lazy.stream().createHashWith(table.find(algorithm), options);
}

/**
 * Rebuilds the object whose `exportState` gave these bytes. The checksum catches damage, not
 * forgery: keep states where an attacker cannot change them.
 */
export function importState(state: ArrayBufferView | ArrayBufferLike): Hasher {
  return lazy.stateImport().importHasher(state);
}
