// Between bytes and text, with the results that Node's Buffer gives.

/** How a string passed to `update` is turned into bytes. */
export type InputEncoding =
  | 'utf8'
  | 'utf-8'
  | 'hex'
  | 'base64'
  | 'base64url'
  | 'latin1'
  | 'binary'
  | 'ascii'
  | 'utf16le'
  | 'utf-16le'
  | 'ucs2'
  | 'ucs-2';

let encoder: TextEncoder | undefined;

export const toUtf8 = (text: string): Uint8Array => (encoder ??= new TextEncoder()).encode(text);

export function writeUtf8(text: string, target: Uint8Array, at: number): number {
  return (encoder ??= new TextEncoder()).encodeInto(text, target.subarray(at)).written;
}

function toLatin1(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 4096)
    text += String.fromCharCode.apply(null, bytes.subarray(at, at + 4096) as unknown as number[]);
  return text;
}

/** Arithmetic, because a result can be a secret and so may not index a table. */
const hexDigit = (nibble: number): number => nibble + 48 + (((9 - nibble) >> 8) & 39);
const hexValue = (code: number): number => (code & 15) + 9 * (code >> 6);

export function encode(whole: Uint8Array, encoding: string, start?: number, end?: number): string {
  const bytes = whole.subarray(start, end);
  if (encoding === 'hex') {
    const digits = new Uint8Array(2 * bytes.length);
    for (let i = 0; i < bytes.length; i++) {
      digits[2 * i] = hexDigit(bytes[i] >> 4);
      digits[2 * i + 1] = hexDigit(bytes[i] & 15);
    }
    return toLatin1(digits);
  }
  if (!encoding.startsWith('base64')) return toLatin1(bytes);
  const text = btoa(toLatin1(bytes));
  return encoding === 'base64'
    ? text
    : text.replace(/=/g, '').replace(/\+/g, '-').replace(/\//g, '_');
}

function fill(length: number, byteAt: (index: number) => number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let i = 0; i < length; i++) bytes[i] = byteAt(i);
  return bytes;
}

export function decode(text: string, encoding: string): Uint8Array {
  if (encoding.endsWith('8')) return toUtf8(text);
  if (encoding === 'hex')
    return fill(
      text.length / 2,
      (i) => (hexValue(text.charCodeAt(2 * i)) << 4) | hexValue(text.charCodeAt(2 * i + 1)),
    );
  if (encoding.startsWith('u'))
    return fill(2 * text.length, (i) => text.charCodeAt(i >> 1) >> (8 * (i & 1)));
  const latin1 = encoding.startsWith('base64')
    ? atob(text.replace(/-/g, '+').replace(/_/g, '/'))
    : text;
  return fill(latin1.length, (i) => latin1.charCodeAt(i));
}
