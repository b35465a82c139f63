import type { Engine } from '../engine/engine.js';
import { rangeError, typeError } from '../errors.js';
import { checkOptionNames, NO_OPTIONS, type Options, toInteger } from '../values/check.js';
import { type Data, NO_BYTES, toBytes } from '../values/data.js';
import { toLength } from '../values/output.js';
import type { Algorithm, Parameters, Settings } from './algorithm.js';

/** The options of the algorithms. Passing one that an algorithm does not take is an error. */
export interface AlgorithmOptions {
  /** The result's length in bytes, for every algorithm whose name does not fix it. */
  length?: number | undefined;
  /** Required by KMAC and HMAC. */
  key?: Data | undefined;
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
  const least = algorithm.leastLength ?? 0;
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
    key: key === undefined ? NO_BYTES : toBytes(key, 'key'),
    customization: customization === undefined ? NO_BYTES : toBytes(customization, 'customization'),
    name: name === undefined ? NO_BYTES : toBytes(name, 'name'),
  };
}

const lastPlainStart = new Map<Algorithm, { length: number; engine: Engine }>();

/** An engine before any input. It may be shared, so change only clones of it. */
export function initialEngine(algorithm: Algorithm, parameters: Parameters): Engine {
  const { length, key, customization, name, settings } = parameters;
  const isPlain = settings === NO_SETTINGS && key.length + customization.length + name.length === 0;
  const last = isPlain ? lastPlainStart.get(algorithm) : undefined;
  if (last?.length === length) return last.engine;
  const engine = algorithm.start(parameters);
  if (isPlain && !engine.secret) {
    engine.freeze?.();
    lastPlainStart.set(algorithm, { length, engine });
  }
  return engine;
}

/** Ends the use of an initial engine. One that holds a key is never shared. */
export function retire(initial: Engine): void {
  if (initial.secret) initial.wipe();
}
