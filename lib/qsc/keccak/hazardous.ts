// QSC's stateful calls that no safe class can stand for, because their output changes their state.
import {
  type Algorithm,
  allocateResult,
  checkNoSurplus,
  checkOptionNames,
  CSHAKE_SUFFIX,
  type Data,
  Field,
  isFromForEach,
  kernels,
  type Key,
  NO_BYTES,
  rangeError,
  readParameters,
  Sha3Error,
  type Spelling,
  type StateEngine,
  toBytes,
  toClassOptions,
  toInteger,
  toKey,
  toLength,
  toMessage,
  toOptions,
} from '../../core/extend.js';
import { KpaEngine, type WideEngine, WideSpongeEngine } from './engines.js';
import type { CshakeName } from './names.js';
import type { AlgorithmOptions, QscSpongeOptions } from './options.js';
import { RATES, toRate, toRounds } from './parameters.js';
import { qscSponge, startPrefixed } from './rows.js';
import { cshakes } from './classes.js';

const STATE_BYTES = 200;

/** Holds an engine, out of sight, until it is destroyed. */
abstract class Holder<Held extends { wipe(): void }> {
  #engine: Held | undefined;

  /** @internal */
  protected constructor(engine: Held) {
    this.#engine = engine;
  }

  /** @internal */
  protected engine(): Held {
    if (this.#engine !== undefined) return this.#engine;
    throw new Sha3Error('ERR_SHA3_DESTROYED', 'This object was destroyed. Create a new one.');
  }

  /** Wipes the state. Later calls throw, except that destroying it again does nothing. */
  destroy(): void {
    this.#engine?.wipe();
    this.#engine = undefined;
  }

  /** `destroy`, for a `using` declaration. */
  [Symbol.dispose](): void {
    this.destroy();
  }
}

/** A keyed state that takes message after message, and is never reset between them. */
abstract class Chain extends Holder<WideEngine> {
  /** Appends data to the present message. */
  update(data: Data): this;
  update(data: unknown, ...surplus: unknown[]): this {
    if (!isFromForEach(surplus[0], surplus[1])) checkNoSurplus(surplus, 'update(data)');
    this.engine().absorb(toMessage(data, 'data'));
    return this;
  }

  /** Ends the message with a tag of `length` bytes, however few. Later tags depend on it. */
  finish(length: number): Buffer;
  finish(length: unknown, ...surplus: unknown[]): Buffer {
    checkNoSurplus(surplus, 'finish(length)');
    const tag = allocateResult(toLength(length));
    this.engine().squeeze(tag);
    return tag;
  }
}

/** The parameters of QSC's keyed sponge. With the name "KMAC" and the defaults, it is QSC's KMAC. */
export interface KeyedSpongeOptions
  extends Omit<QscSpongeOptions, 'suffix'>, Pick<AlgorithmOptions, 'name' | 'customization'> {
  /** Of any length. */
  key: Key;
  /** The first padding byte, 0x01 to 0x7f. Default 0x04. */
  suffix?: number | undefined;
}

const keyedSponge: Algorithm = {
  ...qscSponge,
  name: 'HazardousKeyedSponge',
  options: [...qscSponge.options, 'key', 'name', 'customization'],
};

/**
 * QSC's `keccak_absorb_key_custom`, `keccak_update` and `keccak_finalize`. Its tags can be forged
 * as those of `hazardousForgeablePadding` can. Use `KMAC` unless a peer needs this.
 */
export class HazardousKeyedSponge extends Chain {
  constructor(options: KeyedSpongeOptions);
  constructor(...[options, ...surplus]: unknown[]) {
    checkNoSurplus(surplus, 'new HazardousKeyedSponge(options)');
    const given = readParameters(keyedSponge, toClassOptions(keyedSponge, options));
    const { rate, rounds = 24, suffix = CSHAKE_SUFFIX } = given.settings;
    const engine = WideSpongeEngine.plain(toRate(rate), toRounds(rounds), suffix);
    super(engine.takeKey(given.key, given.name, given.customization));
  }
}

/**
 * KPA as QSC's stateful calls run it. The leaves are not reset between messages, and a key of any
 * length but 16 or 32 bytes selects KPA-512, however short it is. Use `KPA` unless a peer needs this.
 */
export class HazardousKPA extends Chain {
  /** @param key - At least one byte. */
  constructor(key: Key, customization?: Data | null);
  constructor(...[key, customization, ...surplus]: unknown[]) {
    checkNoSurplus(surplus, 'new HazardousKPA(key, customization)');
    const bytes = toKey(key, 'key');
    if (bytes.length === 0) throw rangeError('key cannot be empty: anyone could make its tags');
    const strength = bytes.length === 16 || bytes.length === 32 ? 8 * bytes.length : 512;
    super(KpaEngine.start(RATES[strength], bytes, toBytes(customization ?? '', 'customization')));
  }
}

/**
 * QSC's stateful cSHAKE: `cshake_initialize`, `cshake_squeezeblocks` and `cshake_update`. It has
 * `hazardousEmptyPrefix` built in. Use `CSHAKE` unless a peer needs `stir`.
 */
export class HazardousCshakeGenerator extends Holder<StateEngine> {
  readonly #rate: number;

  /** @param seed - The whole input, which QSC calls the key. */
  constructor(
    algorithm: Spelling<CshakeName>,
    seed: Key,
    options?: Pick<AlgorithmOptions, 'name' | 'customization'>,
  );
  constructor(...[algorithm, seed, value, ...surplus]: unknown[]) {
    checkNoSurplus(surplus, 'new HazardousCshakeGenerator(algorithm, seed, options)');
    const row = cshakes.find(algorithm);
    const options = toOptions(value);
    checkOptionNames(options, row.name, ['name', 'customization']);
    const { name, customization } = readParameters(row, options);
    const engine = startPrefixed(row.blockLength, name, customization);
    kernels.absorb(engine.state, toKey(seed, 'seed'));
    engine.squeeze(NO_BYTES); // pads the seed
    super(engine);
    this.#rate = row.blockLength;
  }

  /** The next `count` whole blocks: of 168, 136 or 72 bytes, at the strengths 128, 256 and 512. */
  squeezeBlocks(count: number): Buffer {
    const output = allocateResult(toInteger(count, 'count', 0, 2 ** 32) * this.#rate);
    this.engine().squeeze(output);
    return output;
  }

  /**
   * Stirs at most 200 bytes into the state. This does not append to the seed, and has no padding:
   * `material` acts like `material` with zeros added, up to the end of its block.
   */
  stir(material: Data): this {
    const words = this.engine().state.subarray(Field.words);
    const bytes = toBytes(material, 'material');
    if (bytes.length > STATE_BYTES)
      throw rangeError(`material can have at most ${STATE_BYTES} bytes, not ${bytes.length}`);
    // QSC mixes in all that is left each time, and not only one block of it.
    for (let at = 0; at < bytes.length; at += this.#rate) {
      for (let i = at; i < bytes.length; i++) words[i - at] ^= bytes[i];
      kernels.permute(words, 24);
    }
    return this;
  }
}
