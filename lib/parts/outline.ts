import {
  type AsyncInput,
  checkNoSurplus,
  checkOptionNames,
  type Data,
  type OwnBuffer,
  type Range,
  RANGE_OPTIONS,
  rangeError,
  type RangeOptions,
  Sha3Error,
  toExpected,
  toOptions,
  toRange,
} from '../core/extend.js';
import { toSaved } from './format.js';
import { Leaves } from './leaves.js';
import { type OutlineOptions, type PartAlgorithm, Scheme } from './scheme.js';
import { refusal, verify } from './verify.js';

/** A digest of another length is never compared in part, since a short one is easy to match. */
function toDigest(value: unknown, length: number): Uint8Array {
  if (length === 0) throw rangeError('length must not be 0: every message has that digest');
  try {
    return toExpected(value, length, 'digest');
  } catch (error) {
    if ((error as Sha3Error).code !== 'ERR_INVALID_ARG_VALUE') throw error;
    throw new Sha3Error(
      'ERR_SHA3_MISMATCH',
      `digest does not have ${length} bytes. For another length, pass the option length.`,
    );
  }
}

/** Checks any range of a message against the message's one digest. */
export class Outline {
  readonly #leaves: Leaves;

  /**
   * Throws `ERR_SHA3_MISMATCH` unless `savedPart` is that of the message with this digest.
   *
   * @param savedPart - The `exportState()` of a Part of the whole message. It need not be trusted.
   * @param digest - Bytes, hex, base64 or base64url. It must be trusted.
   * @param options - Those of the digest. None is taken from `savedPart`, nor the length from `digest`.
   */
  constructor(
    algorithm: PartAlgorithm,
    savedPart: Exclude<Data, string>,
    digest: Data,
    options?: OutlineOptions,
  );
  constructor(
    name: unknown,
    saved: unknown,
    digest: unknown,
    options?: unknown,
    ...rest: unknown[]
  ) {
    checkNoSurplus(rest, 'new Outline(algorithm, savedPart, digest, options)');
    const scheme = Scheme.of(name, toOptions(options));
    const expected = toDigest(digest, scheme.setup.length);
    this.#leaves = new Leaves(scheme, toSaved(saved), expected);
  }

  /**
   * Tells Vue not to wrap it in a Proxy, through which no private field can be reached.
   * @internal
   */
  get __v_skip(): boolean {
    return true;
  }

  /** The size of the message. */
  get size(): number {
    return this.#leaves.size;
  }

  /** The range, within the message. All of an empty one is from 0 to -1. */
  #toRange(value: unknown): Range {
    const options = toOptions(value, 'a range such as { start, end }');
    checkOptionNames(options, 'A range', RANGE_OPTIONS);
    const last = this.size - 1;
    const given = options.end === last ? { start: options.start } : options;
    const { start, end } = toRange(given) ?? { start: 0, end: last };
    if (start <= Math.max(last, 0)) return { start, end: Math.min(end, last) };
    throw rangeError(`start is ${start}, but the message has only ${this.size} bytes`);
  }

  /** The whole leaves to fetch in order to check `range`. Both include their `end`, as HTTP does. */
  cover(range?: RangeOptions): { start: number; end: number } {
    const { start, end } = this.#toRange(range);
    const { leafSize, size } = this.#leaves;
    return {
      start: start - (start % leafSize),
      end: Math.min(end - (end % leafSize) + leafSize, size) - 1,
    };
  }

  /**
   * The bytes of `range`, each given only once its leaf is checked. A wrong, missing or surplus byte
   * is `ERR_SHA3_MISMATCH`, with the leaf's `offset`. Leaving the loop early closes the input.
   *
   * @param input - The bytes of `cover(range)`, as anything that `hashAsync` takes.
   * @param range - By default, the whole message.
   */
  verify(input: AsyncInput, range?: RangeOptions): AsyncIterableIterator<OwnBuffer>;
  verify(input: unknown, range?: unknown, ...surplus: unknown[]): AsyncIterableIterator<OwnBuffer> {
    try {
      checkNoSurplus(surplus, 'verify(input, range)');
      const wanted = this.#toRange(range);
      return verify(this.#leaves, input, this.cover(wanted), wanted);
    } catch (error) {
      return refusal(input, error);
    }
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Outline { size: ${this.size} }`;
  }
}
