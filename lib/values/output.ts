import { constants } from 'node:buffer';
import { quote, rangeError, typeError, wrongType } from '../errors.js';
import { toInteger } from './check.js';

/** The text forms of a result. `binary` is `latin1`. */
export type Encoding = 'hex' | 'base64' | 'base64url' | 'latin1' | 'binary';

/** A Buffer with an ArrayBuffer of its own: `Buffer<ArrayBuffer>`, in any version of TypeScript. */
export type OwnBuffer = ReturnType<typeof Buffer.alloc>;

const CHARACTERS_A_BYTE: Record<Encoding, number> = {
  hex: 2,
  base64: 4 / 3,
  base64url: 4 / 3,
  latin1: 1,
  binary: 1,
};

export function isEncoding(value: unknown): value is Encoding {
  return value === 'hex' || (typeof value === 'string' && Object.hasOwn(CHARACTERS_A_BYTE, value));
}

/** `undefined` stands for a Buffer, which node:crypto also calls the encoding `buffer`. */
export function toEncoding(value: unknown): Encoding | undefined {
  if (value === undefined || isEncoding(value)) return value;
  if (typeof value !== 'string') throw wrongType('encoding', 'a string', value);
  if (value === 'buffer') return undefined;
  const lowerCase = value.toLowerCase();
  if (isEncoding(lowerCase)) return lowerCase;
  throw typeError(
    'ERR_UNKNOWN_ENCODING',
    `Unknown encoding ${quote(value)}. Use hex, base64, base64url or latin1, or none for a Buffer.`,
  );
}

export function toLength(value: unknown): number {
  return toInteger(value, 'length', 0, constants.MAX_LENGTH);
}

/** Refuses, before any work is done, a result that no string could hold. */
export function checkEncodable(length: number, encoding: Encoding | undefined): void {
  if (encoding === undefined) return;
  if ((length + 2) * CHARACTERS_A_BYTE[encoding] > constants.MAX_STRING_LENGTH) {
    throw rangeError(
      `${length} bytes are too many for a ${encoding} string. Ask for a Buffer, or squeeze in parts.`,
    );
  }
}

/** A Buffer that owns its memory. The caller fills all of it. */
export function allocate(length: number): OwnBuffer {
  try {
    return Buffer.allocUnsafeSlow(length);
  } catch {
    throw rangeError(`A result of ${length} bytes does not fit in a Buffer. Ask for it in parts.`);
  }
}

export function encode(bytes: Buffer, encoding: Encoding | undefined): Buffer | string {
  return encoding === undefined ? bytes : bytes.toString(encoding);
}
