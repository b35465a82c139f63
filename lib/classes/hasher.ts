import { native } from '../addon.js';
import type { AsyncOptions, FilePath } from '../async/options.js';
import type { Engine } from '../engine/engine.js';
import { Sha3Error, typeError } from '../errors.js';
import { lazy } from '../lazy.js';
import { checkNoSurplus, toInteger } from '../values/check.js';
import { binaryToBytes, type Data, NO_BYTES, toBytes, toMessage } from '../values/data.js';
import type { InputEncoding } from '../values/input-encoding.js';
import {
  allocate,
  checkEncodable,
  encode,
  type Encoding,
  isEncoding,
  toEncoding,
  toLength,
  type OwnBuffer,
} from '../values/output.js';
import type { Progress } from './progress.js';

/** Enough output to tell two XOFs apart, even raw sponges of one round. */
const XOF_FINGERPRINT_LENGTH = 600;

function takesNoData(): TypeError {
  return typeError(
    'ERR_INVALID_ARG_TYPE',
    'digest() takes no data, only an encoding (hex, base64, base64url, latin1) and, for an XOF, a ' +
      'length before it. In place of digest(data), write update(data).digest().',
  );
}

/** Makes an object of any hash class from its progress, without running that class's constructor. */
export function revive<T extends Hasher>(
  hashClass: abstract new (...args: never) => T,
  progress: Progress,
): T {
  return Reflect.construct(Hasher, [progress], hashClass) as T;
}

/** The members that every hash class has. No object is ever finalized: output leaves it usable. */
export abstract class Hasher {
  readonly #progress: Progress;
  #status: 'ready' | 'reading' | 'destroyed' = 'ready';

  /** @internal */
  protected constructor(progress: Progress) {
    this.#progress = progress;
  }

  #ready(): Progress {
    if (this.#status === 'ready') return this.#progress;
    throw this.#status === 'reading'
      ? new Sha3Error('ERR_SHA3_BUSY', 'This object is reading a file. Await file() first.')
      : new Sha3Error('ERR_SHA3_DESTROYED', 'This object was destroyed. Create a new one.');
  }

  #open(): Progress {
    const progress = this.#ready();
    if (!progress.hasEnded) return progress;
    throw new Sha3Error(
      'ERR_SHA3_MESSAGE_ENDED',
      'updateBits() has ended the message. Call reset() to start another.',
    );
  }

  /** The algorithm, in upper case: `SHA3-256`, `KMAC128`. */
  get name(): string {
    return this.#progress.setup.algorithm.name.toUpperCase();
  }

  /** The result's length in bytes. 16 and 32 for SHAKE128 and SHAKE256; 0 for any other XOF. */
  get digestLength(): number {
    return this.#progress.setup.length;
  }

  /** How many bytes the permutation takes at a time: the sponge's rate, or CubeHash's block. */
  get blockLength(): number {
    const { algorithm, settings } = this.#progress.setup;
    return (
      (algorithm.family === 'CubeHash' ? settings.blockSize : settings.rate) ??
      algorithm.blockLength
    );
  }

  /**
   * Appends data. For TupleHash, each call adds one element.
   *
   * @param inputEncoding - How to read a string; UTF-8 by default. Malformed text is an error.
   */
  update(data: Data, inputEncoding?: InputEncoding): this {
    const progress = this.#open();
    progress.append(
      inputEncoding === undefined
        ? toMessage(data, 'data')
        : lazy.inputEncoding().decodeInput(data, inputEncoding),
    );
    return this;
  }

  /**
   * Appends the first `bitLength` bits of `data` and ends the message. The Keccak family takes a
   * last byte's low bits (FIPS 202), and CubeHash its high bits.
   */
  updateBits(data: Data, bitLength: number): this {
    const progress = this.#open();
    const { algorithm, initial } = progress.setup;
    const bytes = toBytes(data, 'data');
    const lastBits = toInteger(bitLength, 'bitLength', 0, 8 * bytes.length) % 8;
    if (lastBits > 0 && (initial.endWithBits === undefined || algorithm.takesTuple === true)) {
      throw new Sha3Error(
        'ERR_SHA3_UNSUPPORTED',
        `${this.name} takes whole bytes only, so bitLength must be a multiple of 8`,
      );
    }
    const wholeBytes = (bitLength - lastBits) / 8;
    this.update(bytes.subarray(0, wholeBytes));
    if (lastBits > 0) {
      progress.engine.endWithBits?.(bytes[wholeBytes], lastBits);
      this.#progress.restartOutput();
    }
    progress.hasEnded = true;
    return this;
  }

  /** Takes over the copy that read a file. Until then, a failure leaves the object as it was. */
  #adopt(engine: Engine, bytesRead: number): void {
    this.#progress.engine.restore(engine);
    if (bytesRead > 0 || this.#progress.setup.algorithm.takesTuple === true)
      this.#progress.restartOutput();
  }

  /** Appends a file, off the event loop. Other calls on the object throw until it has finished. */
  async file(path: FilePath, options?: AsyncOptions): Promise<this> {
    const progress = this.#open();
    const engine = progress.engine.clone();
    this.#status = 'reading';
    try {
      this.#adopt(
        engine,
        await lazy.hashAsync().appendFile(progress.setup.algorithm, engine, path, options),
      );
      return this;
    } finally {
      engine.wipe();
      this.#status = 'ready';
    }
  }

  /** Appends a file, in constant memory. */
  fileSync(path: FilePath): this;
  fileSync(path: unknown, ...surplus: unknown[]): this {
    checkNoSurplus(surplus, 'fileSync(path)');
    const progress = this.#open();
    const engine = progress.engine.clone();
    try {
      this.#adopt(engine, lazy.fileSync().appendFileSync(progress.setup.algorithm, engine, path));
      return this;
    } finally {
      engine.wipe();
    }
  }

  #result(length: unknown, encoding: Encoding | undefined): Buffer | string {
    const progress = this.#ready();
    if (length === undefined) {
      if (!progress.setup.isXof) return progress.result(progress.setup.length, encoding);
      throw new Sha3Error(
        'ERR_SHA3_LENGTH_REQUIRED',
        `This ${this.name} object is an XOF, with no fixed result. Call digest(length) or squeeze(length).`,
      );
    }
    if (typeof length !== 'number') throw takesNoData();
    if (progress.setup.isXof) return progress.result(toLength(length), encoding);
    throw typeError(
      'ERR_INVALID_ARG_TYPE',
      `This ${this.name} object always gives ${progress.setup.length} bytes. Call digest() with no length.`,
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
  digest(first?: unknown, second?: unknown, surplus?: unknown): Buffer | string {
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

  #squeeze(length: unknown, encoding: Encoding | undefined, surplus: unknown): Buffer | string {
    const progress = this.#ready();
    if (!progress.setup.isXof) {
      throw new Sha3Error(
        'ERR_SHA3_NOT_XOF',
        `This ${this.name} object has a fixed length and cannot be squeezed. Call digest().`,
      );
    }
    if (surplus !== undefined) checkNoSurplus([surplus], 'squeeze(length) or hexSqueeze(length)');
    checkEncodable(toLength(length), encoding);
    const output = allocate(length as number);
    progress.squeeze(output);
    return encode(output, encoding);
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

  /** Compares the whole result, in constant time, with bytes or with hex in either case. */
  verify(expected: Data): boolean {
    const actual = this.digest();
    try {
      if (typeof expected !== 'string')
        return native.equal(actual, binaryToBytes(expected, 'expected', 'bytes or a hex string'));
      const isWellFormed =
        expected.length === 2 * actual.length && lazy.inputEncoding().isHex(expected);
      return isWellFormed && native.equal(actual, Buffer.from(expected, 'hex'));
    } finally {
      actual.fill(0);
    }
  }

  /**
   * Whether `other` is an object with the same result, or the result's lower-case hex. Two XOFs are
   * equal when their parameters and input are, however much each has been squeezed.
   */
  equals(other: unknown): boolean {
    const mine = this.#ready().setup;
    if (typeof other !== 'object' || other === null || !(#progress in other)) {
      return this.verify(typeof other === 'string' && !/[A-F]/.test(other) ? other : NO_BYTES);
    }
    const theirs = other.#ready().setup;
    if (mine.isXof !== theirs.isXof) return false;
    if (!mine.isXof) return native.equal(this.digest(), other.digest());
    return (
      mine.algorithm.family === theirs.algorithm.family &&
      native.equal(this.digest(XOF_FINGERPRINT_LENGTH), other.digest(XOF_FINGERPRINT_LENGTH))
    );
  }

  /** Drops all input. The key and parameters stay, at no rekeying cost. */
  reset(): this {
    this.#ready().reset();
    return this;
  }

  /**
   * An independent copy, which also continues squeezing from the same place. It has a subclass's
   * properties but not its `#private` fields, since no constructor of the subclass runs.
   */
  clone(): this {
    return Object.assign(revive(this.constructor as new () => this, this.#ready().clone()), this);
  }

  /**
   * Bytes from which `importState` rebuilds this object, in any process and on any processor. They
   * reveal recent input, and those of a keyed object are as secret as its key.
   */
  exportState(): OwnBuffer {
    return lazy.stateFormat().writeState(this.#ready()) as OwnBuffer;
  }

  /** Wipes the state. Later calls throw, except that destroying it again does nothing. */
  destroy(): void {
    if (this.#status === 'destroyed') return;
    this.#ready().wipe();
    this.#status = 'destroyed';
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
