// V8 keeps typed arrays of up to 64 bytes inside its heap, and has to move one out before the addon
// can see it. That costs as much as a permutation, so short inputs and results pass through here.
import type { Message } from '../addon.js';
import { allocate, checkEncodable, encode, type Encoding } from '../values/output.js';
import type { Engine } from './engine.js';

export const LONGEST_SHORT = 64;

/** Gives views of every length up to the limit on one private area. */
export function scratchArea(
  area = new ArrayBuffer(LONGEST_SHORT),
  offset = 0,
): (length: number) => Uint8Array {
  const views = new Array<Uint8Array | undefined>(LONGEST_SHORT + 1).fill(undefined);
  return (length) => (views[length] ??= new Uint8Array(area, offset, length));
}

const inputView = scratchArea();
const resultView = scratchArea();

/** The message in a form that is cheap to pass to the addon, valid until the next call. */
export function offHeap(message: Message): Message {
  if (typeof message === 'string' || message.length > LONGEST_SHORT || message.length === 0)
    return message;
  const view = inputView(message.length);
  view.set(message);
  return view;
}

export function wipeOffHeap(): void {
  inputView(LONGEST_SHORT).fill(0);
}

export function throughScratch(engine: Engine, ending: Message, length: number): Buffer {
  const view = resultView(length);
  engine.digest(ending, view);
  return takeResult(view, engine.secret);
}

export function takeResult(view: Uint8Array, isSecret: boolean): Buffer {
  const result = Buffer.alloc(view.length);
  result.set(view);
  if (isSecret) view.fill(0);
  return result;
}

/** An engine's result after `ending`, as a new Buffer or as text. */
export function resultOf(
  engine: Engine,
  ending: Message,
  length: number,
  encoding: Encoding | undefined,
): Buffer | string {
  if (length <= LONGEST_SHORT) {
    if (encoding === 'hex' && engine.shortHex !== undefined) return engine.shortHex(ending, length);
    return encode(
      engine.shortDigest?.(ending, length) ?? throughScratch(engine, ending, length),
      encoding,
    );
  }
  checkEncodable(length, encoding);
  const result = allocate(length);
  engine.digest(ending, result);
  return encode(result, encoding);
}
