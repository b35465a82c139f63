// Digests that a caller gives us to compare with.
import { decode, encode, kernels, type OwnBuffer } from '#platform';
import { binaryToBytes } from './arguments.js';
import { type Encoding, isHex } from './encodings.js';
import { Sha3Error, typeError, wrongValue } from './errors.js';

const FORMS = 'the digest as bytes, hex, base64 or base64url';

/** Undefined unless the text is exactly what the encoding writes, apart from case in hex and padding. */
export function decodeDigest(text: string, encoding: Encoding): Uint8Array | undefined {
  if (encoding === 'hex') return isHex(text) ? decode(text, 'hex') : undefined;
  if (!encoding.startsWith('base64'))
    return /[\u0100-\uffff]/.test(text) ? undefined : decode(text, 'latin1');
  const digits = text.length % 4 === 0 ? text.replace(/==?$/, '') : text;
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1) return undefined;
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-assertion -- Node's types need it
  const bytes = decode(digits, encoding) as OwnBuffer;
  return encode(bytes, encoding).replace(/==?$/, '') === digits ? bytes : undefined;
}

/** A copy of the option `expected`, for a result of `length` bytes. */
export function toExpected(value: unknown, length: number, what = 'expected'): Uint8Array {
  const readings =
    typeof value === 'string'
      ? (['hex', 'base64', 'base64url'] as const).flatMap((name) => decodeDigest(value, name) ?? [])
      : [new Uint8Array(binaryToBytes(value, what, FORMS))];
  if (readings.length === 0)
    throw typeError('ERR_SHA3_MALFORMED_INPUT', `${what} must be ${FORMS}`);
  if (readings[0].length === 0) throw wrongValue(`${what} is empty. It must be ${FORMS}.`);
  const fitting = readings.find((bytes) => bytes.length === length);
  if (fitting !== undefined) return fitting;
  throw wrongValue(`${what} has ${readings[0].length} bytes, but the digest has ${length}`);
}

/** Compares in constant time. The error shows neither, since a MAC's result is the tag to forge. */
export function checkExpected(actual: Uint8Array, expected: Uint8Array): void {
  if (kernels.equal(actual, expected)) return;
  actual.fill(0);
  throw new Sha3Error('ERR_SHA3_MISMATCH', 'The data does not have the expected digest');
}
