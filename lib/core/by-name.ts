// The functions that take an algorithm's name, and that every platform has.
import type { OwnBuffer } from '#platform';
import type { Spelling } from './algorithm.js';
import { checkOptionsAreLast, type Data } from './arguments.js';
import { hashAsyncWith } from './async/hash-async.js';
import { type AsyncInput, refuse } from './async/inputs.js';
import type { ReadOptions } from './async/reading.js';
import type { AsyncOptions } from './async/task.js';
import type { BatchOptions } from './batch/batch.js';
import { hashManyAsyncWith, hashManyWith } from './batch/hash-many.js';
import type { Messages } from './batch/messages.js';
import type { AlgorithmOptions } from './computation.js';
import {
  type AsBytes,
  type AsEither,
  type AsText,
  type BlockingOptions,
  hashWith,
  type Into,
} from './hash.js';
import type { Hasher } from './hasher.js';
import type { NameFor, NoOptions, Watched } from './keyed-names.js';
import { importWith } from './state/import.js';
import { type AlgorithmName, table } from './table.js';

/**
 * Hashes one message. TupleHash takes an array of elements.
 *
 * @param options - An encoding, or the algorithm's options with `encoding`, `output` or `threads`.
 * @example
 * hash('sha3-256', 'abc', 'hex');
 * hash('kmac256', body, { key, length: 32 });
 */
export function hash<Output extends ArrayBufferView | ArrayBufferLike>(
  algorithm: Spelling<AlgorithmName>,
  data: Data | readonly Data[],
  options: Into<Output, AlgorithmOptions & BlockingOptions>,
): Output;
/** Hashes one message to a string. */
export function hash<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given>,
  data: Data | readonly Data[],
  options: Watched<AsText<AlgorithmOptions & BlockingOptions>, Given>,
): string;
/** Hashes one message to a Buffer. */
export function hash<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given>,
  data: Data | readonly Data[],
  options?: Watched<AsBytes<AlgorithmOptions & BlockingOptions>, Given>,
): OwnBuffer;
/** Hashes one message to a Buffer, or to a string if an encoding is named. */
export function hash<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given>,
  data: Data | readonly Data[],
  options?: Watched<AsEither<AlgorithmOptions & BlockingOptions>, Given>,
): OwnBuffer | string;
export function hash(
  algorithm: unknown,
  data: unknown,
  options?: unknown,
  surplus?: unknown,
): unknown {
  checkOptionsAreLast(surplus);
  return hashWith(table.find(algorithm), data, options);
}

/** Hashes many messages into the start of `output`, and returns that. */
export function hashMany<Output extends ArrayBufferView | ArrayBufferLike>(
  algorithm: Spelling<AlgorithmName>,
  messages: Messages,
  options: Into<Output, BatchOptions & BlockingOptions>,
): Output;
/**
 * Hashes many messages, of any lengths, on the vector lanes.
 *
 * @returns One Buffer with the digests back to back.
 * @example
 * hashMany('sha3-256', ['a', 'b'], 'hex');
 * hashMany('keccak-256', { data: level, size: 64 });
 */
export function hashMany<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given>,
  messages: Messages,
  options?: Watched<AsBytes<BatchOptions & BlockingOptions>, Given>,
): OwnBuffer;
/** Hashes many messages on the vector lanes, to a string for each. */
export function hashMany<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given>,
  messages: Messages,
  options: Watched<AsText<BatchOptions & BlockingOptions>, Given>,
): string[];
/** The same, for an encoding that is known only at run time. */
export function hashMany<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given>,
  messages: Messages,
  options?: Watched<AsEither<BatchOptions & BlockingOptions>, Given>,
): OwnBuffer | string[];
export function hashMany(
  algorithm: unknown,
  messages: unknown,
  options?: unknown,
  surplus?: unknown,
): unknown {
  checkOptionsAreLast(surplus);
  return hashManyWith(table.find(algorithm), messages, options);
}

/**
 * `hash` without holding up the event loop, which also takes a Blob, a stream or an async iterable.
 * Calls that are under way together share the lanes. Leave the input unchanged until the promise settles.
 */
export function hashAsync<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given>,
  data: AsyncInput,
  options?: Watched<AsBytes<AlgorithmOptions & ReadOptions>, Given>,
): Promise<OwnBuffer>;
/** `hash` off the event loop, to a string. */
export function hashAsync<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given>,
  data: AsyncInput,
  options: Watched<AsText<AlgorithmOptions & ReadOptions>, Given>,
): Promise<string>;
/** The same, for an encoding that is known only at run time. */
export function hashAsync<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given>,
  data: AsyncInput,
  options?: Watched<AsEither<AlgorithmOptions & ReadOptions>, Given>,
): Promise<OwnBuffer | string>;
export function hashAsync(
  algorithm: unknown,
  data: unknown,
  options?: unknown,
  surplus?: unknown,
): Promise<unknown> {
  // An async function would add a promise to every request of a server.
  try {
    checkOptionsAreLast(surplus);
    return hashAsyncWith(table.find(algorithm), data, options);
  } catch (error) {
    return refuse(data, error);
  }
}

/**
 * `hashMany` off the event loop, on several threads. Leave the bytes of the messages, and of
 * keys or customizations in arrays, unchanged until the promise settles.
 */
export function hashManyAsync<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given>,
  messages: Messages,
  options?: Watched<AsBytes<BatchOptions & AsyncOptions>, Given>,
): Promise<OwnBuffer>;
/** `hashMany` off the event loop, to a string for each message. */
export function hashManyAsync<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given>,
  messages: Messages,
  options: Watched<AsText<BatchOptions & AsyncOptions>, Given>,
): Promise<string[]>;
/** The same, for an encoding that is known only at run time. */
export function hashManyAsync<Name = never, Given extends PropertyKey = NoOptions>(
  algorithm: NameFor<Name, Given>,
  messages: Messages,
  options?: Watched<AsEither<BatchOptions & AsyncOptions>, Given>,
): Promise<OwnBuffer | string[]>;
export async function hashManyAsync(
  algorithm: unknown,
  messages: unknown,
  options?: unknown,
  surplus?: unknown,
): Promise<unknown> {
  checkOptionsAreLast(surplus);
  return hashManyAsyncWith(table.find(algorithm), messages, options);
}

/**
 * Rebuilds the object whose `exportState` gave these bytes. The checksum catches damage, not
 * forgery: keep states where an attacker cannot change them.
 */
export function importState(state: ArrayBufferView | ArrayBufferLike): Hasher {
  return importWith(table, state);
}

/** The canonical name of every algorithm that the functions take. */
export function getHashes(): AlgorithmName[] {
  return table.algorithms.map(({ name }) => name as AlgorithmName);
}
