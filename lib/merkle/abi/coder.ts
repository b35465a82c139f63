import { rangeError, typeError, wrongType } from '../../core/extend.js';
import type { Writer } from '../../ethereum/writer.js';

export const WORD = 32;

/** Writes the values of one ABI type, as Solidity's `abi.encode` does. */
export interface Coder {
  /** The size of every value, or `undefined` for a dynamic type. */
  readonly size: number | undefined;
  /** A static value goes to the zeros at `at`. A dynamic one is appended, and `at` is the end. */
  write(writer: Writer, at: number, value: unknown): void;
}

/** A refused value. It learns its place on the way out, so that good values pay nothing for names. */
export class Refusal extends Error {
  private readonly path: number[] = [];

  private constructor(private readonly errorAt: (place: string) => Error) {
    super();
  }

  static ofType(expected: string, value: unknown): Refusal {
    return new Refusal((place) => wrongType(place, expected, value));
  }

  static ofRange(complaint: string): Refusal {
    return new Refusal((place) => rangeError(`${place} ${complaint}`));
  }

  static ofForm(complaint: string): Refusal {
    return new Refusal((place) => typeError('ERR_SHA3_MALFORMED_INPUT', `${place} ${complaint}`));
  }

  /** Passes on an error from the element at `index` of a list. */
  static within(index: number, error: unknown): unknown {
    if (error instanceof Refusal) error.path.unshift(index);
    return error;
  }

  /** The error for users. `name` gets the indices that lead to the value, outermost first. */
  static explain(error: unknown, name: (path: readonly number[]) => string): unknown {
    return error instanceof Refusal ? error.errorAt(name(error.path)) : error;
  }
}
