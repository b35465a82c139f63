// Tuples and arrays: a head for each element, and then the dynamic elements that heads point to.
import type { Writer } from '../../ethereum/writer.js';
import { type Coder, Refusal, WORD } from './coder.js';

/** Keeps every offset and length within the four bytes that are written of it. */
const LONGEST_ENCODING = 2 ** 31;

const headSize = (coder: Coder): number => coder.size ?? WORD;

/** A string has a length too, but "123" is never meant as [1, 2, 3]. */
function lengthOf(value: unknown): number {
  const length = typeof value === 'object' ? (value as ArrayLike<unknown> | null)?.length : -1;
  if (length !== undefined && Number.isInteger(length) && length >= 0) return length;
  throw Refusal.ofType('an array', value);
}

function checkSize(size: number): void {
  if (size > LONGEST_ENCODING) throw Refusal.ofRange('takes more than 2 GiB to encode');
}

/** `coders` has one for each element, or one for all. The heads go to the zeros at `start`. */
function writeElements(
  writer: Writer,
  start: number,
  coders: readonly Coder[],
  list: ArrayLike<unknown>,
  count: number,
): void {
  let index = 0;
  try {
    for (let at = start; index < count; index++) {
      const coder = coders[coders.length === 1 ? 0 : index];
      if (coder.size === undefined) {
        writer.view.setUint32(at + WORD - 4, writer.length - start);
        coder.write(writer, writer.length, list[index]);
        checkSize(writer.length);
      } else {
        coder.write(writer, at, list[index]);
      }
      at += headSize(coder);
    }
  } catch (error) {
    throw Refusal.within(index, error);
  }
}

function fixedList(coders: readonly Coder[], count: number, heads: number): Coder {
  const isStatic = coders.every(({ size }) => size !== undefined);
  return {
    size: isStatic ? heads : undefined,
    write(writer, at, value) {
      const length = lengthOf(value);
      if (length !== count)
        throw Refusal.ofForm(`must have ${count} value${count === 1 ? '' : 's'}, not ${length}`);
      if (!isStatic) writer.reserve(heads);
      writeElements(writer, at, coders, value as ArrayLike<unknown>, count);
    },
  };
}

export function tuple(coders: readonly Coder[]): Coder {
  const heads = coders.reduce((sum, coder) => sum + headSize(coder), 0);
  checkSize(heads);
  return fixedList(coders, coders.length, heads);
}

export function fixedArray(element: Coder, count: number): Coder {
  checkSize(count * headSize(element));
  return fixedList([element], count, count * headSize(element));
}

export function dynamicArray(element: Coder): Coder {
  const coders = [element];
  return {
    size: undefined,
    write(writer, at, value) {
      const count = lengthOf(value);
      checkSize(count * headSize(element));
      writer.reserve(WORD + count * headSize(element));
      writer.view.setUint32(at + WORD - 4, count);
      writeElements(writer, at + WORD, coders, value as ArrayLike<unknown>, count);
    },
  };
}
