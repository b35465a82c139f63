import type { Buffer } from 'node:buffer';
import type { Algorithm } from '../core/algorithm.js';
import {
  checkOptionNames,
  type Data,
  NO_OPTIONS,
  type Options,
  toOptions,
} from '../core/arguments.js';
import { type AlgorithmOptions, Computation, setUp } from '../core/computation.js';
import { toLength } from '../core/encodings.js';
import { rangeError, Sha3Error, wrongValue } from '../core/errors.js';
import { LEND, lend, type Loan } from '../core/loan.js';
import {
  CryptoStream,
  resultIn,
  STREAM_OPTIONS,
  type StreamOptions,
  toBufferEncoding,
  toInput,
} from './crypto-stream.js';
import type { OwnBuffer } from './platform.js';

const COPY_OPTIONS = ['outputLength', ...STREAM_OPTIONS];

/** The options of `Hash.copy`: a stream's, and node:crypto's `outputLength`. */
export interface HashCopyOptions extends StreamOptions {
  /** node:crypto's name for `length`. */
  outputLength?: number | undefined;
}

/** The options of `createHash`. */
export interface HashStreamOptions extends HashCopyOptions, AlgorithmOptions {}

/** As in node:crypto, a fixed-length algorithm accepts its own length. */
function toOutputLength(algorithm: Algorithm, value: unknown, fixed: number | undefined): number {
  const length = toLength(value);
  if (fixed === undefined || length === fixed) return length;
  throw rangeError(`outputLength must be ${fixed} for this ${algorithm.name} hash, not ${length}`);
}

function finalized(): Sha3Error {
  return new Sha3Error(
    'ERR_CRYPTO_HASH_FINALIZED',
    'Digest already called. To go on after a digest, take it from a copy().',
  );
}

/** A stand-in for node:crypto's `Hash`: call `update` and `digest`, or use it as a stream. */
export class Hash extends CryptoStream {
  readonly #computation: Computation;
  readonly #length: number;
  /** The digest can still be asked for once after this, as in node:crypto. */
  #streamHasEnded = false;
  #isFinalized = false;

  /** @internal */
  constructor(computation: Computation, length: number, options: Options) {
    super(options);
    this.#computation = computation;
    this.#length = length;
  }

  #checkOpen(): void {
    if (this.#isFinalized || this.#streamHasEnded) throw finalized();
    this.#computation.ready();
  }

  /** @internal */
  [LEND](): Loan {
    this.#checkOpen();
    return lend(this.#computation, this.#length);
  }

  /** Appends data. For TupleHash, each call, or each chunk that is written, is one element. */
  update(data: Data, inputEncoding?: BufferEncoding): this;
  update(data: unknown, inputEncoding?: unknown): this {
    this.#checkOpen();
    this.#computation.append(toInput(data, inputEncoding));
    return this;
  }

  /** The result, as a Buffer. It can be asked for once. */
  digest(encoding?: 'buffer'): OwnBuffer;
  /** The result, as a string. It can be asked for once. */
  digest(encoding: BufferEncoding): string;
  digest(value?: unknown): Buffer | string {
    if (this.#isFinalized) throw finalized();
    const result = resultIn(this.#computation, this.#length, toBufferEncoding(value));
    this.#isFinalized = true;
    return result;
  }

  /**
   * An independent copy. Without `outputLength` it keeps this hash's length, except that a copy of
   * SHAKE has the default length, as in node:crypto.
   */
  copy(options?: HashCopyOptions): Hash {
    this.#checkOpen();
    const { algorithm } = this.#computation.setup;
    const checked = toOptions(options ?? undefined);
    checkOptionNames(checked, 'copy()', COPY_OPTIONS);
    const kept = algorithm.isAlwaysXof ? algorithm.defaultLength : this.#length;
    const fixed =
      algorithm.options.includes('length') && !algorithm.bindsLength ? undefined : this.#length;
    const length =
      checked.outputLength === undefined
        ? kept
        : toOutputLength(algorithm, checked.outputLength, fixed);
    return new (this.constructor as typeof Hash)(this.#computation.clone(), length, checked);
  }

  /** @internal */
  protected override _result(): Buffer {
    const result = resultIn(this.#computation, this.#length, undefined) as Buffer;
    this.#streamHasEnded = true;
    return result;
  }
}

export function createHashWith(algorithm: Algorithm, value: unknown): Hash {
  const options = toOptions(value ?? undefined);
  if (options !== NO_OPTIONS)
    checkOptionNames(options, algorithm.name, algorithm.options, COPY_OPTIONS);
  let algorithmOptions = options;
  if (options.outputLength !== undefined) {
    if (options.length !== undefined)
      throw wrongValue('Pass either length or outputLength, not both');
    const fixed = algorithm.options.includes('length') ? undefined : algorithm.defaultLength;
    algorithmOptions = {
      ...options,
      length: toOutputLength(algorithm, options.outputLength, fixed),
    };
  }
  const setup = setUp(algorithm, algorithmOptions);
  return new Hash(new Computation(setup, false), setup.length, options);
}
