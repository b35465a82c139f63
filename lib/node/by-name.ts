// The functions that take an algorithm's name, and that need Node.
import type { Spelling } from '../core/algorithm.js';
import { checkOptionsAreLast } from '../core/arguments.js';
import type { AsyncOptions } from '../core/async/task.js';
import type { AlgorithmOptions } from '../core/computation.js';
import type { AsBytes, AsEither, AsText } from '../core/hash.js';
import { type AlgorithmName, table } from '../core/table.js';
import { type FileResult, hashFilesWith, hashFileWith } from './hash-files.js';
import { createHashWith, type Hash, type HashStreamOptions } from './hash-stream.js';
import { HashThrough } from './hash-through.js';
import type { FilePath, OwnBuffer } from './platform.js';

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
  return hashFileWith(table.find(algorithm), path, options);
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
  return hashFilesWith(table.find(algorithm), paths, options);
}

/** A stand-in for node:crypto's `createHash`, for every algorithm here. */
export function createHash(algorithm: Spelling<AlgorithmName>, options?: HashStreamOptions): Hash {
  return createHashWith(table.find(algorithm), options);
}

/**
 * A Transform that passes its data on unchanged, and hashes it as `hashAsync` would.
 *
 * @example
 * const tap = hashThrough('sha3-256', 'hex');
 * await pipeline(request, tap, createWriteStream(path));
 * await tap.digest();
 */
export function hashThrough(
  algorithm: Spelling<AlgorithmName>,
  options?: AsBytes<AlgorithmOptions & AsyncOptions>,
): HashThrough<OwnBuffer>;
/** A Transform that hashes its data to a string. */
export function hashThrough(
  algorithm: Spelling<AlgorithmName>,
  options: AsText<AlgorithmOptions & AsyncOptions>,
): HashThrough<string>;
/** The same, for an encoding that is known only at run time. */
export function hashThrough(
  algorithm: Spelling<AlgorithmName>,
  options?: AsEither<AlgorithmOptions & AsyncOptions>,
): HashThrough<OwnBuffer | string>;
export function hashThrough(
  algorithm: unknown,
  options?: unknown,
  surplus?: unknown,
): HashThrough<unknown> {
  checkOptionsAreLast(surplus);
  return new HashThrough(table.find(algorithm), options);
}
