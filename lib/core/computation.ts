// The one way to start a hash, and one hash object's way from there to its result.
import { allocate, type OwnBuffer } from '#platform';
import type { Algorithm, Parameters, Settings, Setup } from './algorithm.js';
import {
  checkOptionNames,
  type Data,
  type Key,
  NO_BYTES,
  NO_OPTIONS,
  type Options,
  toBytes,
  toInteger,
  toKey,
  toOptions,
} from './arguments.js';
import {
  allocateResult,
  checkEncodable,
  encodeResult,
  type Encoding,
  toLength,
} from './encodings.js';
import type { Engine, Squeezer } from './engine.js';
import { rangeError, Sha3Error, typeError } from './errors.js';
import type { Message } from './kernels.js';
import { LONGEST_SHORT, scratchArea } from './state-engine.js';

/** The options of the algorithms. Passing one that an algorithm does not take is an error. */
export interface AlgorithmOptions {
  /** The result's length in bytes, for every algorithm whose name does not fix it. */
  length?: number | undefined;
  /** Required by KMAC and HMAC. */
  key?: Key | undefined;
  /** Separates one use from another in cSHAKE, KMAC, TupleHash, ParallelHash and KangarooTwelve. */
  customization?: Data | undefined;
  /** cSHAKE's function name N, which the standard reserves for NIST. */
  name?: Data | undefined;
  /** TurboSHAKE's domain byte, 0x01 to 0x7f. Default 0x1f. */
  domain?: number | undefined;
  /** Bytes in a leaf of ParallelHash (default 8192), or in a block of CubeHash (default 32). */
  blockSize?: number | undefined;
  /** CubeHash's rounds for each block, 1 to 1024. Default 16. */
  rounds?: number | undefined;
  /** CubeHash's rounds before the message, 1 to 10240. Default 10 × `rounds`. */
  initRounds?: number | undefined;
  /** CubeHash's rounds after the message, 1 to 10240. Default 10 × `rounds`. */
  finalRounds?: number | undefined;
}

const NO_SETTINGS: Settings = Object.freeze({});

export function readSettings({ ranges }: Algorithm, options: Options): Settings {
  let settings = NO_SETTINGS;
  for (const name in ranges) {
    const value = options[name];
    if (value !== undefined)
      settings = { ...settings, [name]: toInteger(value, name, ...ranges[name]) };
  }
  return settings;
}

export function checkLeastLength(algorithm: Algorithm, length: number): number {
  const least = algorithm.leastLength;
  if (length >= least) return length;
  throw rangeError(
    `length must be at least ${least} for ${algorithm.name}, not ${length}: a shorter tag can be guessed`,
  );
}

/** Checks the values of options whose names are checked already. `length` overrides the option. */
export function readParameters(
  algorithm: Algorithm,
  options: Options,
  length?: number,
): Parameters {
  const { key, customization, name, length: lengthOption } = options;
  // The check of names cannot see a class's getters.
  if (options !== NO_OPTIONS && Object.getPrototypeOf(options) !== Object.prototype) {
    checkOptionNames(
      { key, customization, name, length: lengthOption },
      algorithm.name,
      algorithm.options,
    );
  }
  if (key === undefined && algorithm.options.includes('key')) {
    throw typeError('ERR_MISSING_ARGS', `${algorithm.name} needs a key`);
  }
  return {
    settings: readSettings(algorithm, options),
    length:
      length ??
      (lengthOption === undefined
        ? algorithm.defaultLength
        : checkLeastLength(algorithm, toLength(lengthOption))),
    key: key === undefined ? NO_BYTES : toKey(key, 'key'),
    customization: customization === undefined ? NO_BYTES : toBytes(customization, 'customization'),
    name: name === undefined ? NO_BYTES : toBytes(name, 'name'),
  };
}

/** Starts an algorithm. Pass the result to `retire` when it has served. */
export function start(algorithm: Algorithm, parameters: Parameters): Setup {
  const { length, key, customization, name, settings } = parameters;
  const isPlain = settings === NO_SETTINGS && key.length + customization.length + name.length === 0;
  if (isPlain && algorithm.lastPlain?.length === length) return algorithm.lastPlain;
  const setup = { algorithm, settings, length, initial: algorithm.start(parameters) };
  if (isPlain && !setup.initial.secret) {
    setup.initial.freeze?.();
    algorithm.lastPlain = setup;
  }
  return setup;
}

/** `start`, from options whose names are checked already. */
export function setUp(algorithm: Algorithm, options: Options, length?: number): Setup {
  const last = algorithm.lastPlain;
  if (options === NO_OPTIONS && last?.length === (length ?? algorithm.defaultLength)) return last;
  return start(algorithm, readParameters(algorithm, options, length));
}

/** A setup that holds a key is never shared, and is wiped. */
export function retire({ initial }: Setup): void {
  if (initial.secret) initial.wipe();
}

const resultView = scratchArea();

/** The result after `ending`, as hex or in a view that the next call reuses. */
export function shortResult(
  engine: Engine,
  ending: Message,
  length: number,
  asHex: boolean,
): Uint8Array | string {
  if (engine.shortDigest !== undefined) return engine.shortDigest(ending, length, asHex);
  engine.digest(ending, resultView(length));
  return resultView(length);
}

/** An engine's result after `ending`, as a new Buffer or as text. */
export function resultOf(
  engine: Engine,
  ending: Message,
  length: number,
  encoding: Encoding | undefined,
): OwnBuffer | string {
  let result;
  if (length <= LONGEST_SHORT) {
    const short = shortResult(engine, ending, length, encoding === 'hex');
    if (typeof short === 'string') return short;
    result = allocate(length);
    result.set(short);
    if (engine.secret) short.fill(0);
  } else {
    checkEncodable(length, encoding);
    result = allocateResult(length);
    engine.digest(ending, result);
  }
  return encoding === undefined ? result : encodeResult(result, encoding);
}

export const LONGEST_FIXED_LENGTH = 2 ** 31 - 1;

/** A constructor's options: the algorithm's, less the length, which is an argument of its own. */
export function toClassOptions(algorithm: Algorithm, value: unknown): Options {
  const options = toOptions(value);
  if (options !== NO_OPTIONS) {
    checkOptionNames(
      options,
      algorithm.name,
      algorithm.options.filter((name) => name !== 'length'),
    );
  }
  return options;
}

/**
 * How far a hash object has got: what `clone` copies and `exportState` saves.
 *
 * Most messages are one short update. That is only held, and hashed with the call that gives the
 * result, so such an object needs no engine of its own and crosses to the kernels once.
 */
export class Computation {
  private own: Engine | undefined = undefined;
  /** Whether the message so far is in `own`. If not, it is `held`. */
  private hasBegun = false;
  private held: Message = '';
  /** Where `squeeze` has got to. */
  squeezer: Squeezer | undefined = undefined;
  /** Whether `updateBits` has ended the message. */
  hasEnded = false;
  status: 'ready' | 'lent' | 'destroyed' = 'ready';

  /** @param isXof - Whether the caller chooses each output's length. */
  constructor(
    readonly setup: Setup,
    readonly isXof: boolean,
  ) {}

  /** For a constructor that takes no length. */
  static of(algorithm: Algorithm, options = NO_OPTIONS): Computation {
    return new Computation(setUp(algorithm, options), algorithm.isAlwaysXof);
  }

  /** For a constructor that takes a length, where 0 selects XOF mode. */
  static withLength(algorithm: Algorithm, length: unknown, options: Options): Computation {
    const checked = toInteger(length, 'length', 0, LONGEST_FIXED_LENGTH);
    if (checked > 0) checkLeastLength(algorithm, checked);
    return new Computation(setUp(algorithm, options, checked), checked === 0);
  }

  /** Itself, unless it can take no call now. */
  ready(): this {
    if (this.status === 'ready') return this;
    throw this.status === 'lent'
      ? new Sha3Error(
          'ERR_SHA3_BUSY',
          'This object is reading a file or a stream. First await that call, or the `released` of its tap.',
        )
      : new Sha3Error('ERR_SHA3_DESTROYED', 'This object was destroyed. Create a new one.');
  }

  /** Itself, unless it can take no input now. */
  open(): this {
    if (!this.ready().hasEnded) return this;
    throw new Sha3Error(
      'ERR_SHA3_MESSAGE_ENDED',
      'updateBits() has ended the message. Call reset() to start another.',
    );
  }

  /** An engine that has absorbed the message so far, and that may be given more. */
  get engine(): Engine {
    const { initial } = this.setup;
    if (this.own === undefined) this.own = initial.clone();
    else if (!this.hasBegun) this.own.restore(initial);
    this.hasBegun = true;
    if (this.held !== '') {
      this.own.absorb(this.held);
      this.dropHeld();
    }
    return this.own;
  }

  private dropHeld(): void {
    if (typeof this.held !== 'string') this.held.fill(0);
    this.held = '';
  }

  append(message: Message): void {
    const isElement = this.setup.algorithm.takesTuple;
    if (message.length === 0 && !isElement) return;
    if (this.hasBegun || this.held !== '' || isElement || message.length > LONGEST_SHORT) {
      this.engine.absorb(message);
      this.restartOutput();
    } else if (typeof message === 'string') {
      this.held = message;
    } else {
      this.held = new Uint8Array(message.length);
      this.held.set(message);
    }
  }

  result(length: number, encoding: Encoding | undefined): OwnBuffer | string {
    return resultOf(this.hasBegun ? this.engine : this.setup.initial, this.held, length, encoding);
  }

  squeeze(output: Uint8Array): void {
    this.squeezer ??= this.engine.squeezer();
    this.squeezer?.squeeze(output);
  }

  restartOutput(): void {
    this.squeezer?.wipe();
    this.squeezer = undefined;
  }

  reset(): void {
    this.hasBegun = false;
    this.hasEnded = false;
    this.dropHeld();
    this.restartOutput();
  }

  clone(): Computation {
    const { setup } = this;
    const copy = new Computation(
      setup.initial.secret ? { ...setup, initial: setup.initial.clone() } : setup,
      this.isXof,
    );
    if (this.hasBegun) {
      copy.own = this.engine.clone();
      copy.hasBegun = true;
    } else {
      copy.held = typeof this.held === 'string' ? this.held : this.held.slice();
    }
    copy.squeezer = this.squeezer?.clone();
    copy.hasEnded = this.hasEnded;
    return copy;
  }

  wipe(): void {
    this.dropHeld();
    this.restartOutput();
    this.own?.wipe();
    retire(this.setup);
    this.status = 'destroyed';
  }
}
