import type { Message } from '../addon.js';
import { quote, typeError, wrongType } from '../errors.js';
import { toMessage } from './data.js';

/** How a string passed to `update` is turned into bytes. */
export type InputEncoding = BufferEncoding;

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

/** Buffer.from drops what it cannot decode, and so would hash a different message. */
export function decodeInput(data: unknown, inputEncoding: unknown): Message {
  // `buffer` is what a stream passes along with each chunk of bytes.
  if (inputEncoding === null || inputEncoding === 'buffer') return toMessage(data, 'data');
  if (typeof inputEncoding !== 'string')
    throw wrongType('inputEncoding', 'a string', inputEncoding);
  const encoding = inputEncoding.toLowerCase();
  if (!Buffer.isEncoding(encoding)) {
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
  return Buffer.from(data, encoding);
}
