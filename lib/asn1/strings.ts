import { constants, isUtf8 } from 'node:buffer';
import { fault } from './errors.js';
import type { Header } from './structure.js';
import type { TypeName } from './tags.js';

/** Finds the first character that a single-byte type does not allow. */
const FORBIDDEN: Partial<Record<TypeName, RegExp>> = {
  NumericString: /[^0-9 ]/,
  PrintableString: /[^A-Za-z0-9 '()+,\-./:=?]/,
  T61String: /\0/,
  IA5String: /[\0\x80-\xff]/,
  VisibleString: /[^ -~]/,
  VideotexString: /\0/,
  GraphicString: /\0/,
  GeneralString: /\0/,
};

/** These switch character sets by ISO 2022's escapes, which writers ignore. Only ASCII is certain. */
const SWITCHING_TYPES: readonly TypeName[] = ['VideotexString', 'GraphicString', 'GeneralString'];

export const STRING_TYPES = [
  'UTF8String',
  'UniversalString',
  'BMPString',
  ...Object.keys(FORBIDDEN),
] as readonly TypeName[];

function forbidden(type: TypeName, offset: number, value: number): Error {
  const character = value.toString(16).toUpperCase().padStart(4, '0');
  return fault('INVALID_ENCODING', offset, `The ${type} may not hold U+${character}`);
}

function readUtf8(header: Header): string {
  const bytes = header.view(header.contents);
  if (!isUtf8(bytes))
    throw fault('INVALID_ENCODING', header.contents, 'The UTF8String is not well-formed');
  const zero = bytes.indexOf(0);
  if (zero >= 0) throw forbidden('UTF8String', header.contents + zero, 0);
  return bytes.toString();
}

function readUnits({ input, contents, end }: Header, type: TypeName, isUnicode: boolean): string {
  const size = type === 'BMPString' ? 2 : 4;
  if ((end - contents) % size !== 0)
    throw fault('INVALID_LENGTH', contents, `The ${type} ends inside a ${size}-byte unit`);
  const utf16 = Buffer.allocUnsafe(end - contents);
  let length = 0;
  for (let at = contents; at < end; at += size) {
    const unit = input.readUIntBE(at, size);
    if (unit > 0x7f && !isUnicode)
      throw fault('UNSUPPORTED', at, `The ${type} goes beyond ASCII. unicodeString() reads it`);
    if (unit === 0 || unit > 0x10ffff || unit >> 11 === 0x1b) throw forbidden(type, at, unit);
    length += utf16.write(String.fromCodePoint(unit), length, 'utf16le');
  }
  return utf16.toString('utf16le', 0, length);
}

/** `isUnicode` lets the two wide types go beyond ASCII, and a PrintableString hold all that is visible. */
export function readString(header: Header, type: TypeName, isUnicode: boolean): string {
  const { input, contents, end } = header;
  if (end - contents > constants.MAX_STRING_LENGTH)
    throw fault(
      'OUT_OF_RANGE',
      contents,
      `The ${type} is longer than this runtime's longest string`,
    );
  if (type === 'UTF8String') return readUtf8(header);
  const pattern = FORBIDDEN[isUnicode && type === 'PrintableString' ? 'VisibleString' : type];
  if (pattern === undefined) return readUnits(header, type, isUnicode);
  const text = input.toString('latin1', contents, end);
  const index = text.search(pattern);
  if (index >= 0) throw forbidden(type, contents + index, text.charCodeAt(index));
  const unsure = SWITCHING_TYPES.includes(type) ? text.search(/[^\t\n\r -~]/) : -1;
  if (unsure < 0) return text;
  const problem = `The ${type} goes beyond plain ASCII, in an unknown character set. contents has its bytes`;
  throw fault('UNSUPPORTED', contents + unsure, problem);
}
