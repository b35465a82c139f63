// The checked arguments of an async call that names its algorithm.
import type { OwnBuffer } from '#platform';
import type { Algorithm, Setup } from '../algorithm.js';
import { checkOptionNames, NO_BYTES, type Options } from '../arguments.js';
import { resultOf, retire, setUp } from '../computation.js';
import {
  allocateResult,
  checkEncodable,
  encodeResult,
  type Encoding,
  toEncoding,
} from '../encodings.js';
import type { Engine } from '../engine.js';
import { toCallOptions } from '../hash.js';
import { digestInto } from './absorb.js';
import { LONGEST_RESULT_MADE_AT_ONCE } from './policy.js';
import { ASYNC_RESULT_OPTIONS, Task } from './task.js';

/** The key is absorbed at once, so the caller may wipe it. Pass `setup` to `retire` in the end. */
export class Call {
  readonly options: Options;
  readonly task: Task;
  readonly setup: Setup;
  readonly encoding: Encoding | undefined;

  /** @param names - The options that the call takes beside the algorithm's. */
  constructor(algorithm: Algorithm, value: unknown, names = ASYNC_RESULT_OPTIONS) {
    const options = (this.options = toCallOptions(value));
    checkOptionNames(options, algorithm.name, algorithm.options, names);
    this.task = new Task(options);
    this.encoding = toEncoding(options.encoding);
    this.setup = setUp(algorithm, options);
    try {
      checkEncodable(this.setup.length, this.encoding);
    } catch (error) {
      retire(this.setup);
      throw error;
    }
  }
}

/** `resultOf`, on the pool if that is long work. */
export function resultLater(
  engine: Engine,
  length: number,
  encoding: Encoding | undefined,
  task: Task,
): OwnBuffer | string | Promise<OwnBuffer | string> {
  if (length <= LONGEST_RESULT_MADE_AT_ONCE) return resultOf(engine, NO_BYTES, length, encoding);
  const output = allocateResult(length);
  return digestInto(engine, output, task).then(() => encodeResult(output, encoding));
}
