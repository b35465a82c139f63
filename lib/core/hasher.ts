/// <reference lib="esnext.disposable" preserve="true" />
import {
  type FileHandle,
  type FilePath,
  type InputEncoding,
  kernels,
  openFileSync,
  type OwnBuffer,
} from '#platform';
import {
  binaryToBytes,
  checkNoSurplus,
  checkOptionNames,
  type Data,
  isFromForEach,
  NO_BYTES,
  toBytes,
  toInteger,
  toMessage,
  toOptions,
} from './arguments.js';
import { appendFileWith, updateAsyncWith } from './async/hash-async.js';
import type { AsyncInput } from './async/inputs.js';
import type { UpdateOptions } from './async/reading.js';
import type { AsyncOptions } from './async/task.js';
import type { Computation } from './computation.js';
import { absorbFileSync } from './element.js';
import {
  allocateResult,
  checkEncodable,
  decodeInput,
  encodeResult,
  type Encoding,
  isEncoding,
  toEncoding,
  toLength,
} from './encodings.js';
import { Sha3Error, typeError } from './errors.js';
import { decodeDigest } from './expected.js';
import { LEND, lend, type Loan } from './loan.js';
import { RANGE_OPTIONS, type RangeOptions, toRange } from './range.js';
import { writeState } from './state/format.js';

/** Enough output to tell two XOFs apart, even raw sponges of one round. */
const XOF_FINGERPRINT_LENGTH = 600;

function takesNoData(): TypeError {
  return typeError(
    'ERR_INVALID_ARG_TYPE',
    'digest() takes no data, only an encoding (hex, base64, base64url, latin1) and, for an XOF, a ' +
      'length before it. In place of digest(data), write update(data).digest().',
  );
}

/** Makes an object of any hash class from its computation, without running that class's constructor. */
export function revive<T extends object>(
  hashClass: abstract new (...args: never) => T,
  computation: Computation,
): T {
  return Reflect.construct(Hasher, [computation], hashClass) as T;
}

/** The members that every hash class has. No object is ever finalized: output leaves it usable. */
export abstract class Hasher {
  readonly #computation: Computation;

  /** @internal */
  protected constructor(computation: Computation) {
    this.#computation = computation;
  }

  /** @internal */
  [LEND](): Loan {
    return lend(this.#computation);
  }

  /**
   * Tells Vue not to wrap it in a Proxy, through which no private field can be reached.
   * @internal
   */
  get __v_skip(): boolean {
    return true;
  }

  /** The algorithm, in upper case: `SHA3-256`, `KMAC128`. */
  get name(): string {
    return this.#computation.setup.algorithm.name.toUpperCase();
  }

  /** The result's length in bytes. 16 and 32 for SHAKE128 and SHAKE256; 0 for any other XOF. */
  get digestLength(): number {
    return this.#computation.setup.length;
  }

  /** How many bytes the permutation takes at a time: the sponge's rate, or CubeHash's block. */
  get blockLength(): number {
    const { algorithm, settings } = this.#computation.setup;
    return settings[algorithm.blockSetting] ?? algorithm.blockLength;
  }

  /**
   * Appends data. For TupleHash, each call adds one element.
   *
   * @param inputEncoding - How to read a string; UTF-8 by default. Malformed text is an error.
   */
  update(data: Data, inputEncoding?: InputEncoding): this;
  update(data: unknown, inputEncoding?: unknown, list?: unknown): this {
    const computation = this.#computation.open();
    const isPlain = inputEncoding === undefined || isFromForEach(inputEncoding, list);
    computation.append(isPlain ? toMessage(data, 'data') : decodeInput(data, inputEncoding));
    return this;
  }

  /**
   * Appends the first `bitLength` bits of `data` and ends the message. The Keccak family takes a
   * last byte's low bits (FIPS 202), and CubeHash its high bits.
   */
  updateBits(data: Data, bitLength: number): this {
    const computation = this.#computation.open();
    const { algorithm, initial } = computation.setup;
    const bytes = toBytes(data, 'data');
    const lastBits = toInteger(bitLength, 'bitLength', 0, 8 * bytes.length) % 8;
    if (lastBits > 0 && (initial.endWithBits === undefined || algorithm.takesTuple)) {
      throw new Sha3Error(
        'ERR_SHA3_UNSUPPORTED',
        `${this.name} takes whole bytes only, so bitLength must be a multiple of 8`,
      );
    }
    const wholeBytes = (bitLength - lastBits) / 8;
    this.update(bytes.subarray(0, wholeBytes));
    if (lastBits > 0) {
      computation.engine.endWithBits?.(bytes[wholeBytes], lastBits);
      this.#computation.restartOutput();
    }
    computation.hasEnded = true;
    return this;
  }

  /**
   * Appends anything that `hashAsync` takes, on the shared lanes. Other calls on the object throw
   * until it has finished, and a failure leaves the object as it was.
   */
  async updateAsync(input: AsyncInput, options?: UpdateOptions): Promise<this> {
    await updateAsyncWith(this, input, options);
    return this;
  }

  /** `updateAsync` for a file, or a range of it. A FileHandle is left open, at its position. */
  async file(path: FilePath | FileHandle, options?: AsyncOptions & RangeOptions): Promise<this> {
    await appendFileWith(this, path, options);
    return this;
  }

  /** Appends a file, or a range of it, in constant memory. */
  fileSync(path: FilePath, range?: RangeOptions): this;
  fileSync(path: unknown, ...rest: unknown[]): this {
    const options = toOptions(typeof rest[0] === 'object' ? rest.shift() : undefined);
    checkNoSurplus(rest, 'fileSync(path) or fileSync(path, { start, end })');
    checkOptionNames(options, 'fileSync()', RANGE_OPTIONS);
    const loan = this[LEND]();
    let source, added;
    try {
      source = openFileSync(path, toRange(options));
      absorbFileSync(loan.engine, source);
      added = source.position;
      return this;
    } finally {
      loan.end(added);
      source?.close();
    }
  }

  #result(length: unknown, encoding: Encoding | undefined): OwnBuffer | string {
    const computation = this.#computation.ready();
    if (length === undefined) {
      if (!computation.isXof) return computation.result(computation.setup.length, encoding);
      throw new Sha3Error(
        'ERR_SHA3_LENGTH_REQUIRED',
        `This ${this.name} object is an XOF, with no fixed result. Call digest(length) or squeeze(length).`,
      );
    }
    if (typeof length !== 'number') throw takesNoData();
    if (computation.isXof) return computation.result(toLength(length), encoding);
    throw typeError(
      'ERR_INVALID_ARG_TYPE',
      `This ${this.name} object always gives ${computation.setup.length} bytes. Call digest() with no length.`,
    );
  }

  /** The result so far, as a Buffer. The state is untouched. */
  digest(encoding?: 'buffer'): OwnBuffer;
  /** The result so far, as a string. The state is untouched. */
  digest(encoding: Encoding): string;
  /** An XOF's first `length` bytes. The state is untouched. */
  digest(length: number, encoding?: 'buffer'): OwnBuffer;
  /** An XOF's first `length` bytes, as a string. The state is untouched. */
  digest(length: number, encoding: Encoding): string;
  digest(first?: unknown, second?: unknown, surplus?: unknown): OwnBuffer | string {
    if (first === undefined && second === undefined && surplus === undefined)
      return this.#result(undefined, undefined);
    const hasLength = typeof first === 'number';
    const encoding = hasLength ? second : first;
    const isKnown =
      encoding === undefined ||
      isEncoding(encoding) ||
      encoding === 'buffer' ||
      (typeof encoding === 'string' && isEncoding(encoding.toLowerCase()));
    if (!isKnown || surplus !== undefined || (!hasLength && second !== undefined))
      throw takesNoData();
    return this.#result(hasLength ? first : undefined, toEncoding(encoding));
  }

  /** `digest` as lower-case hex. An XOF needs the length, in bytes. */
  hexdigest(length?: number): string;
  hexdigest(length?: unknown, surplus?: unknown): string {
    if (surplus !== undefined) throw takesNoData();
    return this.#result(length, 'hex') as string;
  }

  /** `digest` as padded base64. An XOF needs the length, in bytes. */
  base64digest(length?: number): string;
  base64digest(length?: unknown, surplus?: unknown): string {
    if (surplus !== undefined) throw takesNoData();
    return this.#result(length, 'base64') as string;
  }

  #squeeze(length: unknown, encoding: Encoding | undefined, surplus: unknown): OwnBuffer | string {
    const computation = this.#computation.ready();
    if (!computation.isXof) {
      throw new Sha3Error(
        'ERR_SHA3_NOT_XOF',
        `This ${this.name} object has a fixed length and cannot be squeezed. Call digest().`,
      );
    }
    if (surplus !== undefined) checkNoSurplus([surplus], 'squeeze(length) or hexSqueeze(length)');
    checkEncodable(toLength(length), encoding);
    const output = allocateResult(length as number);
    computation.squeeze(output);
    return encodeResult(output, encoding);
  }

  /** An XOF's next `length` bytes. A non-empty `update` starts the output afresh. */
  squeeze(length: number): OwnBuffer;
  squeeze(length: unknown, surplus?: unknown): OwnBuffer {
    return this.#squeeze(length, undefined, surplus) as OwnBuffer;
  }

  /** `squeeze` as lower-case hex. */
  hexSqueeze(length: number): string;
  hexSqueeze(length: unknown, surplus?: unknown): string {
    return this.#squeeze(length, 'hex', surplus) as string;
  }

  /**
   * Compares the whole result, in constant time, with bytes or with text. Malformed text is false.
   *
   * @param encoding - That of the text. By default it is hex, in either case.
   */
  verify(expected: Data, encoding?: Encoding): boolean;
  /** The same with hex. As a callback it is given an index too, which it ignores. */
  verify(expected: Data): boolean;
  verify(expected: unknown, encoding?: unknown): boolean {
    const actual = this.digest();
    try {
      if (typeof expected !== 'string')
        return kernels.equal(actual, binaryToBytes(expected, 'expected', 'bytes or a hex string'));
      const named = typeof encoding === 'string' ? toEncoding(encoding) : undefined;
      const bytes = decodeDigest(expected, named ?? 'hex');
      return bytes !== undefined && kernels.equal(actual, bytes);
    } finally {
      actual.fill(0);
    }
  }

  /**
   * Whether `other` is an object with the same result, or the result's lower-case hex. Two XOFs are
   * equal when their parameters and input are, however much each has been squeezed.
   */
  equals(other: unknown): boolean {
    const mine = this.#computation.ready();
    if (typeof other !== 'object' || other === null || !(#computation in other)) {
      return this.verify(typeof other === 'string' && !/[A-F]/.test(other) ? other : NO_BYTES);
    }
    const theirs = other.#computation.ready();
    if (mine.isXof !== theirs.isXof) return false;
    if (!mine.isXof) return kernels.equal(this.digest(), other.digest());
    return (
      mine.setup.algorithm.family === theirs.setup.algorithm.family &&
      kernels.equal(this.digest(XOF_FINGERPRINT_LENGTH), other.digest(XOF_FINGERPRINT_LENGTH))
    );
  }

  /** Drops all input. The key and parameters stay, at no rekeying cost. */
  reset(): this {
    this.#computation.ready().reset();
    return this;
  }

  /**
   * An independent copy, which also continues squeezing from the same place. It has a subclass's
   * properties but not its `#private` fields, since no constructor of the subclass runs.
   */
  clone(): this {
    return Object.assign(
      revive(this.constructor as new () => this, this.#computation.ready().clone()),
      this,
    );
  }

  /**
   * Bytes from which `importState` rebuilds this object, in any process and on any processor. They
   * reveal recent input, and those of a keyed object are as secret as its key.
   */
  exportState(): OwnBuffer {
    return writeState(this.#computation.ready());
  }

  /** Wipes the state. Later calls throw, except that destroying it again does nothing. */
  destroy(): void {
    if (this.#computation.status !== 'destroyed') this.#computation.ready().wipe();
  }

  /** `destroy`, for a `using` declaration. */
  [Symbol.dispose](): void {
    this.destroy();
  }

  /** The result as hex. An XOF has none, and throws. */
  toString(): string {
    return this.hexdigest();
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `${this.constructor.name} { name: '${this.name}', digestLength: ${this.digestLength} }`;
  }
}
