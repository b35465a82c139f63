// Turns a constructor's arguments into a new object's progress.
import type { Algorithm, Parameters } from '../algorithms/algorithm.js';
import { checkLeastLength, initialEngine, readParameters } from '../algorithms/parameters.js';
import {
  checkOptionNames,
  NO_OPTIONS,
  type Options,
  toInteger,
  toOptions,
} from '../values/check.js';
import { Progress, type Setup } from './progress.js';

export const LONGEST_FIXED_LENGTH = 2 ** 31 - 1;

export function begin(algorithm: Algorithm, parameters: Parameters, isXof: boolean): Progress {
  const { settings, length } = parameters;
  return new Progress({
    algorithm,
    settings,
    length,
    isXof,
    initial: initialEngine(algorithm, parameters),
  });
}

const plainSetups = new Map<Algorithm, Setup>();

/** For a constructor that takes no options. An algorithm that could take a length is an XOF. */
export function beginPlain(algorithm: Algorithm): Progress {
  const setup = plainSetups.get(algorithm);
  if (setup !== undefined) return new Progress(setup);
  const progress = begin(
    algorithm,
    readParameters(algorithm, NO_OPTIONS),
    algorithm.options.includes('length'),
  );
  plainSetups.set(algorithm, progress.setup);
  return progress;
}

/** For a constructor that takes a length, where 0 selects XOF mode. */
export function beginWithLength(algorithm: Algorithm, length: unknown, options: Options): Progress {
  const checked = toInteger(length, 'length', 0, LONGEST_FIXED_LENGTH);
  if (checked > 0) checkLeastLength(algorithm, checked);
  return begin(algorithm, readParameters(algorithm, options, checked), checked === 0);
}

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
