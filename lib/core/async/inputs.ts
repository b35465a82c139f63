// Finds the way to read whatever an async call was given.
import { streamFlow } from '#platform';
import { type Data, isData, toBytes } from '../arguments.js';
import { typeError, wrongType } from '../errors.js';
import { toTuple } from '../hash.js';
import { type BlobLike, BlobSource } from './blob-source.js';
import { IterableSource, textPieces, webStreamChunks } from './iterable-source.js';
import { LONGEST_STRING_ENCODED_AT_ONCE } from './policy.js';
import type { Pacer } from './pool.js';
import { type Input, MemorySource } from './source.js';

/** What `hashAsync` takes: data, a tuple, a Blob, or a Node stream, web stream or async iterable. */
export type AsyncInput =
  Data | readonly Data[] | BlobLike | AsyncIterable<Data> | { getReader(): unknown };

function toStreamed(input: object, pacer: Pacer): Input | undefined {
  if ('getReader' in input)
    return new IterableSource(webStreamChunks(input as ReadableStream<unknown>), pacer);
  const flow = streamFlow(input);
  if (flow !== undefined) return flow;
  if (Symbol.asyncIterator in input)
    return new IterableSource(input as AsyncIterable<unknown>, pacer);
  const size = 'slice' in input ? (input as Partial<BlobLike>).size : undefined;
  if (!Number.isSafeInteger(size) && size !== Infinity) return undefined;
  if ('arrayBuffer' in input) return new BlobSource(input as unknown as BlobLike, pacer);
  throw typeError(
    'ERR_INVALID_ARG_TYPE',
    "This Blob has no arrayBuffer() to read it by, as in older jsdom. Use node:buffer's Blob, or pass the bytes.",
  );
}

/** One input, or the elements of a tuple. */
export function toInputs(input: unknown, takesTuple: boolean, pacer: Pacer): Input[] {
  const streamed =
    typeof input === 'object' && input !== null && !isData(input)
      ? toStreamed(input, pacer)
      : undefined;
  if (streamed !== undefined) return [streamed];
  if (takesTuple && (Array.isArray(input) || isData(input)))
    return toTuple(input).map((element) => new MemorySource(element));
  if (typeof input === 'string' && input.length > LONGEST_STRING_ENCODED_AT_ONCE)
    return [new IterableSource(textPieces(input), pacer)];
  if (isData(input)) return [new MemorySource(toBytes(input, 'data'))];
  throw wrongType('data', 'a string, bytes, a Blob, a stream or an async iterable', input);
}

/**
 * Fails a call whose other arguments are wrong. Its stream stays unread and open, but the caller
 * counted on us to listen for its errors, and one that nobody hears ends the process.
 */
export function refuse(input: unknown, error: unknown): Promise<never> {
  try {
    const stream = input as { pipe?: unknown; on?(event: string, listener: () => void): void };
    if (typeof stream.pipe === 'function') stream.on?.('error', () => {});
  } catch {
    // It is no stream.
  }
  // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- passes it on
  return Promise.reject(error);
}
