// The async calls on one message.
import { directSource, type OwnBuffer } from '#platform';
import type { Algorithm, Setup } from '../algorithm.js';
import { checkOptionNames, type Data, isData, NO_BYTES, toBytes } from '../arguments.js';
import { resultOf, retire, setUp } from '../computation.js';
import {
  allocateResult,
  checkEncodable,
  encodeResult,
  type Encoding,
  toEncoding,
} from '../encodings.js';
import { typeError, wrongType } from '../errors.js';
import { toCallOptions, toTuple } from '../hash.js';
import { absorbSource, digestInto, isTiny, LONGEST_RESULT_MADE_AT_ONCE } from './absorb.js';
import { type BlobLike, blobSource } from './blob-source.js';
import { MemorySource, type Source } from './source.js';
import { StreamSource, textPieces, webStreamChunks } from './stream-source.js';
import { ASYNC_RESULT_OPTIONS, Task } from './task.js';

/** What `hashAsync` takes: data, a tuple, a Blob, or a Node stream, web stream or async iterable. */
export type AsyncInput =
  Data | readonly Data[] | BlobLike | AsyncIterable<Data> | { getReader(): unknown };

const LONGEST_STRING_ENCODED_AT_ONCE = 2 ** 18;

/** The checked arguments of an async call. The key is absorbed at once, so the caller may wipe it. */
export class Call {
  readonly task: Task;
  readonly setup: Setup;
  readonly encoding: Encoding | undefined;

  constructor(algorithm: Algorithm, value: unknown) {
    const options = toCallOptions(value);
    checkOptionNames(options, algorithm.name, algorithm.options, ASYNC_RESULT_OPTIONS);
    this.task = new Task(options);
    this.encoding = toEncoding(options.encoding);
    this.setup = setUp(algorithm, options);
    try {
      checkEncodable(this.setup.length, this.encoding);
    } catch (error) {
      retire(this.setup);
      throw error;
    }
  }

  /** Hashes one message, made of `sources`, from a copy of the initial engine. */
  async hash(sources: readonly Source[]): Promise<OwnBuffer | string> {
    const { task, encoding } = this;
    const { initial, length } = this.setup;
    const engine = initial.clone();
    try {
      for (const source of sources) {
        while (sources.length > 1 && task.pacer.isDue) await task.pacer.nextTurn;
        await absorbSource(engine, source, task, task.advance);
      }
      if (length <= LONGEST_RESULT_MADE_AT_ONCE)
        return resultOf(engine, NO_BYTES, length, encoding);
      const output = allocateResult(length);
      await digestInto(engine, output, task);
      return encodeResult(output, encoding);
    } finally {
      engine.wipe();
    }
  }

  /** The same for a call's only message, whose size is then the total of its progress. */
  async hashOnly(open: (task: Task) => Source[] | Promise<Source[]>): Promise<OwnBuffer | string> {
    const { task, setup } = this;
    try {
      const opening = open(task);
      const sources = Array.isArray(opening) ? opening : await opening;
      task.total = sizeOf(sources);
      const result = this.hashAtOnce(sources[0]) ?? (await this.hash(sources));
      task.complete();
      return result;
    } finally {
      retire(setup);
    }
  }

  private hashAtOnce(source: Source | undefined): OwnBuffer | string | undefined {
    const { algorithm, initial, length } = this.setup;
    if (!(source instanceof MemorySource) || algorithm.takesTuple) return undefined;
    if (!isTiny(initial, source.size) || length > LONGEST_RESULT_MADE_AT_ONCE) return undefined;
    this.task.check();
    const result = resultOf(initial, source.bytes, length, this.encoding);
    this.task.done = source.size;
    return result;
  }
}

function sizeOf(sources: readonly Source[]): number | undefined {
  let total = 0;
  for (const { size } of sources) {
    if (size === undefined) return undefined;
    total += size;
  }
  return total;
}

function streamSource(input: object, task: Task): Source | undefined {
  if ('getReader' in input)
    return new StreamSource(webStreamChunks(input as ReadableStream<unknown>), task);
  if (Symbol.asyncIterator in input)
    return (
      directSource(input, task.signal) ?? new StreamSource(input as AsyncIterable<unknown>, task)
    );
  if (!('slice' in input && Number.isSafeInteger((input as Partial<BlobLike>).size)))
    return undefined;
  if ('arrayBuffer' in input) return blobSource(input as unknown as BlobLike, task);
  throw typeError(
    'ERR_INVALID_ARG_TYPE',
    "This Blob has no arrayBuffer() to read it by, as in older jsdom. Use node:buffer's Blob, or pass the bytes.",
  );
}

function toSources(algorithm: Algorithm, input: unknown, task: Task): Source[] {
  const source =
    typeof input === 'object' && input !== null && !isData(input)
      ? streamSource(input, task)
      : undefined;
  if (source !== undefined) return [source];
  if (algorithm.takesTuple && (Array.isArray(input) || isData(input)))
    return toTuple(input).map((element) => new MemorySource(element));
  if (typeof input === 'string' && input.length > LONGEST_STRING_ENCODED_AT_ONCE)
    return [new StreamSource(textPieces(input), task)];
  if (isData(input)) return [new MemorySource(toBytes(input, 'data'))];
  throw wrongType('data', 'a string, bytes, a Blob, a stream or an async iterable', input);
}

export function hashAsyncWith(
  algorithm: Algorithm,
  input: unknown,
  options: unknown,
): Promise<OwnBuffer | string> {
  return new Call(algorithm, options).hashOnly((task) => toSources(algorithm, input, task));
}
