// The functions that take an algorithm's name, and that need Node.
import { checkOptionsAreLast } from '../core/arguments.js';
import { hashFileWith } from '../core/async/hash-async.js';
import type { ReadOptions } from '../core/async/reading.js';
import type { HashObject } from '../core/async/tap.js';
import type { AsyncOptions } from '../core/async/task.js';
import type { AlgorithmOptions } from '../core/computation.js';
import type { AsBytes, AsEither, AsText } from '../core/hash.js';
import type { NameFor, NoOptions, Watched } from '../core/keyed-names.js';
import type { RangeOptions } from '../core/range.js';
import { table } from '../core/table.js';
import { type FileResult, hashFilesWith } from './hash-files.js';
import { createHashWith, type Hash, type HashStreamOptions } from './create-hash.js';
import { HashThrough } from './hash-through.js';
import type { FileHandle, FilePath, OwnBuffer } from './platform.js';

/**
 * Hashes a file, or a range of it, off the event loop and in constant memory. A FileHandle is left
 * open, at its position.
 *
 * @example
 * await hashFile('kt128', 'disk.img', { encoding: 'hex', signal, onProgress });
 */
export function hashFile<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given>,
  path: FilePath | FileHandle,
  options?: Watched<AsBytes<AlgorithmOptions & ReadOptions & RangeOptions>, Given>,
): Promise<OwnBuffer>;
/** Hashes a file off the event loop, to a string. */
export function hashFile<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given>,
  path: FilePath | FileHandle,
  options: Watched<AsText<AlgorithmOptions & ReadOptions & RangeOptions>, Given>,
): Promise<string>;
/** The same, for an encoding that is known only at run time. */
export function hashFile<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given>,
  path: FilePath | FileHandle,
  options?: Watched<AsEither<AlgorithmOptions & ReadOptions & RangeOptions>, Given>,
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
export function hashFiles<
  Path extends FilePath,
  Name = never,
  Given extends PropertyKey = NoOptions,
>(
  algorithm: NameFor<Name, Given>,
  paths: Iterable<Path> | AsyncIterable<Path>,
  options?: Watched<AsBytes<AlgorithmOptions & AsyncOptions>, Given>,
): AsyncIterableIterator<FileResult<Path, OwnBuffer>>;
/** Hashes many files, to a string for each. */
export function hashFiles<
  Path extends FilePath,
  Name = never,
  Given extends PropertyKey = NoOptions,
>(
  algorithm: NameFor<Name, Given>,
  paths: Iterable<Path> | AsyncIterable<Path>,
  options: Watched<AsText<AlgorithmOptions & AsyncOptions>, Given>,
): AsyncIterableIterator<FileResult<Path, string>>;
/** The same, for an encoding that is known only at run time. */
export function hashFiles<
  Path extends FilePath,
  Name = never,
  Given extends PropertyKey = NoOptions,
>(
  algorithm: NameFor<Name, Given>,
  paths: Iterable<Path> | AsyncIterable<Path>,
  options?: Watched<AsEither<AlgorithmOptions & AsyncOptions>, Given>,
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
export function createHash<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given>,
  options?: Watched<HashStreamOptions, Given>,
): Hash {
  return createHashWith(table.find(algorithm), options);
}

/**
 * A Transform that passes its data on unchanged, and hashes it as `hashAsync` would. Given a hash
 * object in place of a name, it appends to that.
 *
 * @example
 * const tap = hashThrough('sha3-256', 'hex');
 * await pipeline(request, tap, createWriteStream(path));
 * await tap.digest();
 */
export function hashThrough<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given> | HashObject,
  options?: Watched<AsBytes<AlgorithmOptions & ReadOptions>, Given>,
): HashThrough<OwnBuffer>;
/** A Transform that hashes its data to a string. */
export function hashThrough<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given> | HashObject,
  options: Watched<AsText<AlgorithmOptions & ReadOptions>, Given>,
): HashThrough<string>;
/** The same, for an encoding that is known only at run time. */
export function hashThrough<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given> | HashObject,
  options?: Watched<AsEither<AlgorithmOptions & ReadOptions>, Given>,
): HashThrough<OwnBuffer | string>;
export function hashThrough(
  algorithm: unknown,
  options?: unknown,
  surplus?: unknown,
): HashThrough<unknown> {
  checkOptionsAreLast(surplus);
  return new HashThrough((name) => table.find(name), algorithm, options);
}
