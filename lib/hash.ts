import { type Algorithm, append } from './algorithms/algorithm.js';
import type { AlgorithmName, Spelling } from './algorithms/names.js';
import {
  type AlgorithmOptions,
  initialEngine,
  readParameters,
  retire,
} from './algorithms/parameters.js';
import { table } from './algorithms/table.js';
import type { Engine } from './engine/engine.js';
import { resultOf } from './engine/scratch.js';
import { rangeError, wrongType, wrongValue } from './errors.js';
import {
  checkOptionNames,
  checkOptionsAreLast,
  NO_OPTIONS,
  type Options,
  toOptions,
} from './values/check.js';
import { binaryToBytes, type Data, NO_BYTES, toBytes, toMessage } from './values/data.js';
import { type Encoding, toEncoding, type OwnBuffer } from './values/output.js';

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

const HASH_OPTIONS = ['encoding', 'output'];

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

function toTarget(output: unknown, length: number, encoding: Encoding | undefined): Uint8Array {
  if (encoding !== undefined) throw wrongValue('Pass either output or encoding, not both');
  const bytes = binaryToBytes(output, 'output', 'a Buffer, typed array, DataView or ArrayBuffer');
  if (bytes.length < length)
    throw rangeError(`output has ${bytes.length} bytes, but the result needs ${length}`);
  return bytes.length === length ? bytes : bytes.subarray(0, length);
}

function withTuple(algorithm: Algorithm, initial: Engine, data: unknown): Engine {
  const engine = initial.clone();
  for (const element of toTuple(data)) append(algorithm, engine, element);
  return engine;
}

/** Hashes with options whose names are checked already. */
export function hashChecked(algorithm: Algorithm, data: unknown, options: Options): unknown {
  const { output } = options;
  const encoding = toEncoding(options.encoding);
  const parameters = readParameters(algorithm, options);
  const initial = initialEngine(algorithm, parameters);
  try {
    const isTuple = algorithm.takesTuple === true;
    const engine = isTuple ? withTuple(algorithm, initial, data) : initial;
    const message = isTuple ? NO_BYTES : toMessage(data, 'data');
    if (output === undefined) return resultOf(engine, message, parameters.length, encoding);
    engine.digest(message, toTarget(output, parameters.length, encoding));
    return output;
  } finally {
    retire(initial);
  }
}

/** Engines for calls with no options, which are most calls, so that they skip the checks above. */
const defaultEngines = new Map<Algorithm, Engine>();
let lastAlgorithm: Algorithm | undefined;
let lastEngine: Engine | undefined;

function defaultEngine(algorithm: Algorithm): Engine | undefined {
  if (algorithm.takesTuple === true) return undefined;
  let engine = defaultEngines.get(algorithm);
  if (engine === undefined) {
    engine = initialEngine(algorithm, readParameters(algorithm, NO_OPTIONS));
    defaultEngines.set(algorithm, engine);
  }
  lastAlgorithm = algorithm;
  return (lastEngine = engine);
}

export function hashWith(algorithm: Algorithm, data: unknown, options: unknown): unknown {
  if (options === undefined || typeof options === 'string') {
    const engine = algorithm === lastAlgorithm ? lastEngine : defaultEngine(algorithm);
    if (engine !== undefined) {
      return resultOf(
        engine,
        toMessage(data, 'data'),
        algorithm.defaultLength,
        toEncoding(options),
      );
    }
  }
  const callOptions = toCallOptions(options);
  checkOptionNames(callOptions, algorithm.name, algorithm.options, HASH_OPTIONS);
  return hashChecked(algorithm, data, callOptions);
}

/**
 * Hashes one message. TupleHash takes an array of elements.
 *
 * @param options - An encoding, or the algorithm's options with `encoding` or `output`.
 * @example
 * hash('sha3-256', 'abc', 'hex');
 * hash('kmac256', body, { key, length: 32 });
 */
export function hash<Output extends ArrayBufferView | ArrayBufferLike>(
  algorithm: Spelling<AlgorithmName>,
  data: Data | readonly Data[],
  options: Into<Output, AlgorithmOptions>,
): Output;
/** Hashes one message to a string. */
export function hash(
  algorithm: Spelling<AlgorithmName>,
  data: Data | readonly Data[],
  options: AsText<AlgorithmOptions>,
): string;
/** Hashes one message to a Buffer. */
export function hash(
  algorithm: Spelling<AlgorithmName>,
  data: Data | readonly Data[],
  options?: AsBytes<AlgorithmOptions>,
): OwnBuffer;
/** Hashes one message to a Buffer, or to a string if an encoding is named. */
export function hash(
  algorithm: Spelling<AlgorithmName>,
  data: Data | readonly Data[],
  options?: AsEither<AlgorithmOptions>,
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

function oneShot<Others>(name: AlgorithmName): OneShot<Others> {
  const algorithm = table.find(name);
  return ((data: unknown, options?: unknown, surplus?: unknown) => {
    checkOptionsAreLast(surplus);
    return hashWith(algorithm, data, options);
  }) as OneShot<Others>;
}

/** SHA3-224 (FIPS 202): 28 bytes, with 112-bit collision resistance. */
export const sha3_224: OneShot = oneShot('sha3-224');
/** SHA3-256 (FIPS 202): 32 bytes, with 128-bit collision resistance. Not Ethereum's hash. */
export const sha3_256: OneShot = oneShot('sha3-256');
/** SHA3-384 (FIPS 202): 48 bytes, with 192-bit collision resistance. */
export const sha3_384: OneShot = oneShot('sha3-384');
/** SHA3-512 (FIPS 202): 64 bytes, with 256-bit collision resistance. */
export const sha3_512: OneShot = oneShot('sha3-512');
/** Keccak-224, with the padding from before FIPS 202. For compatibility; prefer SHA3-224. */
export const keccak224: OneShot = oneShot('keccak-224');
/** Keccak-256, as in Ethereum. Its padding predates FIPS 202, so it differs from SHA3-256. */
export const keccak256: OneShot = oneShot('keccak-256');
/** Keccak-384, with the padding from before FIPS 202. For compatibility; prefer SHA3-384. */
export const keccak384: OneShot = oneShot('keccak-384');
/** Keccak-512, with the padding from before FIPS 202. For compatibility; prefer SHA3-512. */
export const keccak512: OneShot = oneShot('keccak-512');
/** SHAKE128 (FIPS 202). `length` defaults to 16; 32 or more give its full 128-bit strength. */
export const shake128: OneShot<Pick<AlgorithmOptions, 'length'>> = oneShot('shake128');
/** SHAKE256 (FIPS 202). `length` defaults to 32; 64 or more give its full 256-bit strength. */
export const shake256: OneShot<Pick<AlgorithmOptions, 'length'>> = oneShot('shake256');
