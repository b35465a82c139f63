// The async calls on one message.
import { openFile, type OwnBuffer } from '#platform';
import type { Algorithm } from '../algorithm.js';
import { checkOptionNames, isData, toBytes, toOptions } from '../arguments.js';
import { resultOf, retire } from '../computation.js';
import type { Lender } from '../loan.js';
import { type Range, toRange } from '../range.js';
import { Call } from './call.js';
import { refuse, toInputs } from './inputs.js';
import { LONGEST_RESULT_MADE_AT_ONCE, MostCost } from './policy.js';
import { READ_OPTIONS, Reading, UPDATE_OPTIONS } from './reading.js';
import type { Input } from './source.js';
import type { Task } from './task.js';

type Result = OwnBuffer | string;

const FILE_OPTIONS = ['signal', 'threads', 'onProgress', 'start', 'end'];
const HASH_FILE_OPTIONS = /* @__PURE__ */ READ_OPTIONS.concat('start', 'end');

/** The result for data that costs less to hash than to schedule. */
function hashAtOnce({ setup, task, options, encoding }: Call, data: unknown): Result | undefined {
  const { initial, length } = setup;
  const isPlain = options.also === undefined && !('expected' in options);
  if (!isPlain || initial.beginElement !== undefined || length > LONGEST_RESULT_MADE_AT_ONCE)
    return undefined;
  const most = initial.sliceSize * MostCost.withoutThread;
  if (!isData(data) || (typeof data === 'string' && data.length > most)) return undefined;
  const bytes = toBytes(data, 'data');
  if (bytes.length > most) return undefined;
  task.check();
  const result = resultOf(initial, bytes, length, encoding);
  task.progress.done = bytes.length;
  task.complete();
  return result;
}

export function hashAsyncWith(
  algorithm: Algorithm,
  input: unknown,
  options: unknown,
): Promise<Result> {
  let call;
  try {
    call = new Call(algorithm, options, READ_OPTIONS);
    const result = hashAtOnce(call, input);
    if (result === undefined) {
      const open = ({ pacer }: Task): Input[] => toInputs(input, algorithm.takesTuple, pacer);
      return Reading.byName(call).run(open) as Promise<Result>;
    }
    retire(call.setup);
    return Promise.resolve(result);
  } catch (error) {
    if (call !== undefined) retire(call.setup);
    return refuse(input, error);
  }
}

/** For TupleHash, data that is not in an array is one element, as it is for `update`. */
export function updateAsyncWith(object: Lender, input: unknown, value: unknown): Promise<unknown> {
  try {
    const options = toOptions(value);
    checkOptionNames(options, 'updateAsync()', UPDATE_OPTIONS);
    const reading = Reading.onObject(object, options);
    const takesTuple = reading.main.engine.beginElement !== undefined;
    const listed = takesTuple && isData(input) ? [input] : input;
    return reading.run(({ pacer }) => toInputs(listed, takesTuple, pacer));
  } catch (error) {
    return refuse(input, error);
  }
}

async function openInput(file: unknown, range: Range | undefined, task: Task): Promise<Input[]> {
  task.check();
  return [await openFile(file, task.signal, range)];
}

export function hashFileWith(algorithm: Algorithm, file: unknown, value: unknown): Promise<Result> {
  const call = new Call(algorithm, value, HASH_FILE_OPTIONS);
  const open = (task: Task): Promise<Input[]> => openInput(file, toRange(call.options), task);
  return Reading.byName(call).run(open) as Promise<Result>;
}

export function appendFileWith(object: Lender, file: unknown, value: unknown): Promise<unknown> {
  const options = toOptions(value);
  checkOptionNames(options, 'file()', FILE_OPTIONS);
  return Reading.onObject(object, options).run((task) => openInput(file, toRange(options), task));
}
