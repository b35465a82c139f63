// The async calls on one message.
import type { Algorithm } from '../algorithms/algorithm.js';
import { initialEngine, readParameters, retire } from '../algorithms/parameters.js';
import type { Engine } from '../engine/engine.js';
import { resultOf } from '../engine/scratch.js';
import { wrongType } from '../errors.js';
import { toPath } from '../files/path.js';
import { toCallOptions, toTuple } from '../hash.js';
import { checkOptionNames, toOptions } from '../values/check.js';
import { isData, NO_BYTES, toBytes } from '../values/data.js';
import { allocate, checkEncodable, encode, type Encoding, toEncoding } from '../values/output.js';
import { appendSource, digestInto, isTiny } from './absorb.js';
import { blobSource } from './blob-source.js';
import { FileSource } from './file-source.js';
import type { BlobLike } from './options.js';
import { MemorySource, type Source } from './source.js';
import { StreamSource, textPieces, webStreamChunks } from './stream-source.js';
import { ASYNC_OPTIONS, ASYNC_RESULT_OPTIONS, Task } from './task.js';

const LONGEST_STRING_ENCODED_AT_ONCE = 2 ** 18;
const LONGEST_RESULT_MADE_AT_ONCE = 2 ** 14;

/** The checked arguments of an async call. The key is absorbed at once, so the caller may wipe it. */
export class Call {
  readonly task: Task;
  readonly initial: Engine;
  readonly length: number;
  readonly encoding: Encoding | undefined;

  constructor(
    readonly algorithm: Algorithm,
    value: unknown,
  ) {
    const options = toCallOptions(value);
    checkOptionNames(options, algorithm.name, algorithm.options, ASYNC_RESULT_OPTIONS);
    this.task = new Task(options);
    this.encoding = toEncoding(options.encoding);
    const parameters = readParameters(algorithm, options);
    this.length = parameters.length;
    checkEncodable(this.length, this.encoding);
    this.initial = initialEngine(algorithm, parameters);
  }

  /** Hashes one message, made of `sources`, from a copy of the initial engine. */
  async hash(sources: readonly Source[]): Promise<Buffer | string> {
    const { algorithm, task, length, encoding } = this;
    const engine = this.initial.clone();
    try {
      for (const source of sources) {
        await appendSource(algorithm, engine, source, task, (bytes) => {
          task.advance(bytes);
        });
      }
      if (length <= LONGEST_RESULT_MADE_AT_ONCE)
        return resultOf(engine, NO_BYTES, length, encoding);
      const output = allocate(length);
      await digestInto(engine, output, task);
      return encode(output, encoding);
    } finally {
      engine.wipe();
    }
  }

  /** The same for a call's only message, whose size is then the total of its progress. */
  async hashOnly(sources: readonly Source[]): Promise<Buffer | string> {
    const isSized = sources.every(({ size }) => size !== undefined);
    this.task.total = isSized ? sources.reduce((sum, { size = 0 }) => sum + size, 0) : undefined;
    const result = await this.hash(sources);
    this.task.complete();
    return result;
  }
}

function toSources(algorithm: Algorithm, input: unknown, task: Task): Source[] {
  if (algorithm.takesTuple === true && (Array.isArray(input) || isData(input))) {
    return toTuple(input).map((element) => new MemorySource(element));
  }
  if (typeof input === 'string' && input.length > LONGEST_STRING_ENCODED_AT_ONCE)
    return [new StreamSource(textPieces(input), task)];
  if (isData(input)) return [new MemorySource(toBytes(input, 'data'))];
  if (typeof input === 'object' && input !== null) {
    if ('getReader' in input)
      return [new StreamSource(webStreamChunks(input as ReadableStream<unknown>), task)];
    if (Symbol.asyncIterator in input)
      return [new StreamSource(input as AsyncIterable<unknown>, task)];
    if (
      'arrayBuffer' in input &&
      'slice' in input &&
      Number.isSafeInteger((input as Partial<BlobLike>).size)
    ) {
      return [blobSource(input as unknown as BlobLike, task)];
    }
  }
  throw wrongType('data', 'a string, bytes, a Blob, a stream or an async iterable', input);
}

export async function hashAsyncWith(
  algorithm: Algorithm,
  input: unknown,
  options: unknown,
): Promise<Buffer | string> {
  const call = new Call(algorithm, options);
  const { task, initial, length } = call;
  try {
    const sources = toSources(algorithm, input, task);
    const [only] = sources;
    const isQuick =
      algorithm.takesTuple !== true &&
      only instanceof MemorySource &&
      isTiny(initial, only.size) &&
      length <= LONGEST_RESULT_MADE_AT_ONCE;
    if (!isQuick) return await call.hashOnly(sources);
    task.check();
    const result = resultOf(initial, only.bytes, length, call.encoding);
    task.total = only.size;
    task.advance(only.size);
    return result;
  } finally {
    retire(initial);
  }
}

export async function hashFileWith(
  algorithm: Algorithm,
  path: unknown,
  options: unknown,
): Promise<Buffer | string> {
  const call = new Call(algorithm, options);
  try {
    call.task.check();
    return await call.hashOnly([await FileSource.open(toPath(path), call.task.signal)]);
  } finally {
    retire(call.initial);
  }
}

/** For the classes' `file` method. Returns how many bytes the file had. */
export async function appendFile(
  algorithm: Algorithm,
  engine: Engine,
  path: unknown,
  value: unknown,
): Promise<number> {
  const options = toOptions(value);
  checkOptionNames(options, 'file()', ASYNC_OPTIONS);
  const task = new Task(options);
  task.check();
  const source = await FileSource.open(toPath(path), task.signal);
  task.total = source.size;
  await appendSource(algorithm, engine, source, task, (bytes) => {
    task.advance(bytes);
  });
  task.complete();
  return task.done;
}
