// The text forms of results and of input, and the limits on a result's length.
import {
  allocate,
  decode,
  encode,
  LONGEST_BUFFER,
  LONGEST_STRING,
  type OwnBuffer,
} from '#platform';
import { toInteger, toMessage } from './arguments.js';
import { quote, rangeError, typeError, wrongType } from './errors.js';
import type { Message } from './kernels.js';

/** The text forms of a result. `binary` is `latin1`. */
export type Encoding = 'hex' | 'base64' | 'base64url' | 'latin1' | 'binary';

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
  return toInteger(value, 'length', 0, LONGEST_BUFFER);
}

/** Refuses, before any work is done, a result that no string could hold. */
export function checkEncodable(length: number, encoding: Encoding | undefined): void {
  if (encoding === undefined) return;
  if ((length + 2) * CHARACTERS_A_BYTE[encoding] > LONGEST_STRING) {
    throw rangeError(
      `${length} bytes are too many for a ${encoding} string. Ask for a Buffer, or squeeze in parts.`,
    );
  }
}

/** Room for a result, which the caller fills. */
export function allocateResult(length: number): OwnBuffer {
  try {
    return allocate(length);
  } catch {
    throw rangeError(`A result of ${length} bytes does not fit in a Buffer. Ask for it in parts.`);
  }
}

export function encodeResult(bytes: OwnBuffer, encoding: Encoding | undefined): OwnBuffer | string {
  return encoding === undefined ? bytes : encode(bytes, encoding);
}

const INPUT_ENCODING = /^(utf-?8|hex|base64(url)?|latin1|binary|ascii|utf-?16le|ucs-?2)$/;

export function isHex(text: string): boolean {
  return text.length % 2 === 0 && !/[^0-9a-f]/i.test(text);
}

/** Either alphabet, with or without padding. */
function isBase64(text: string): boolean {
  const padding = text.endsWith('==') ? 2 : Number(text.endsWith('='));
  const digits = text.slice(0, text.length - padding);
  const isWhole = padding > 0 ? text.length % 4 === 0 : text.length % 4 !== 1;
  return isWhole && !/[^\w+/-]/.test(digits);
}

function malformed(encoding: string, rule: string): TypeError {
  return typeError('ERR_SHA3_MALFORMED_INPUT', `data is not valid ${encoding}: it must be ${rule}`);
}

/** A lenient decoder drops what it cannot read, and so would hash a different message. */
export function decodeInput(data: unknown, inputEncoding: unknown): Message {
  // `buffer` is what a stream passes along with each chunk of bytes.
  if (inputEncoding === null || inputEncoding === 'buffer') return toMessage(data, 'data');
  if (typeof inputEncoding !== 'string')
    throw wrongType('inputEncoding', 'a string', inputEncoding);
  const encoding = inputEncoding.toLowerCase();
  if (!INPUT_ENCODING.test(encoding)) {
    throw typeError(
      'ERR_UNKNOWN_ENCODING',
      `Unknown input encoding ${quote(inputEncoding)}. Use utf8, hex, base64, base64url, latin1 or utf16le.`,
    );
  }
  if (typeof data !== 'string' || encoding === 'utf8' || encoding === 'utf-8')
    return toMessage(data, 'data');
  if (encoding === 'hex' && !isHex(data)) {
    throw malformed(encoding, 'an even number of the digits 0-9 and a-f, with no "0x"');
  }
  if (encoding.startsWith('base64') && !isBase64(data)) {
    throw malformed(encoding, 'whole, with no white space, and with "=" only as padding');
  }
  return decode(data, encoding);
}
