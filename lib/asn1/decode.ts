import { type Bytes, toView } from './arguments.js';
import { Element } from './element.js';
import { Asn1Error } from './errors.js';
import { checkNothingFollows, type OnUnsortedSet, readFirst } from './structure.js';

function withPemHint<Result>(der: Bytes, read: (input: Buffer) => Result): Result {
  const input = toView(der, 'der');
  try {
    return read(input);
  } catch (error) {
    if (error instanceof Asn1Error && input.subarray(0, 2 ** 14).includes('-----BEGIN '))
      error.message += '. This looks like PEM, which readPem reads';
    throw error;
  }
}

/** `decode`, for a caller that may let a SET be out of order. */
export function decodeWhole(der: Bytes, onUnsortedSet?: OnUnsortedSet): Element {
  return withPemHint(der, (input) => {
    const root = readFirst(input, 0, input.length, onUnsortedSet);
    checkNothingFollows(root, input.length, '. decodeFirst reads an element that others follow');
    return new Element(root);
  });
}

/** Checks that `der` is exactly one DER element, at every depth, and returns it. Nothing is copied. */
export function decode(der: Bytes): Element {
  return decodeWhole(der);
}

/** As `decode`, for input that may go on after its first element. `rest` is an unchecked view. */
export function decodeFirst(der: Bytes): { element: Element; rest: Buffer } {
  return withPemHint(der, (input) => {
    const root = readFirst(input, 0, input.length);
    return { element: new Element(root), rest: input.subarray(root.end) };
  });
}
