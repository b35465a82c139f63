import { type Bytes, toView } from './arguments.js';
import { Element } from './element.js';
import { Asn1Error } from './errors.js';
import { readExactly } from './structure.js';

/** Checks that `der` is exactly one DER element, at every depth, and returns it. Nothing is copied. */
export function decode(der: Bytes): Element {
  const input = toView(der, 'der');
  try {
    return new Element(readExactly(input, 0, input.length));
  } catch (error) {
    if (error instanceof Asn1Error && input.subarray(0, 2 ** 14).includes('-----BEGIN '))
      error.message += '. This looks like PEM, which readPem reads';
    throw error;
  }
}
