// File names, and how they are written in lists and on terminals.
import { isUtf8 } from 'node:buffer';

/**
 * Bytes held as one character each. A Unix file name need not be UTF-8, so the command keeps names,
 * lines and messages in this form from end to end.
 */
export type ByteString = string;

export const toBuffer = (bytes: ByteString): Buffer => Buffer.from(bytes, 'latin1');
export const toText = (bytes: ByteString): string => toBuffer(bytes).toString();

/** Most names are, and then need no Buffer, which costs about as much as a system call. */
export const isAscii = (text: string): boolean => !/[\x80-\uffff]/.test(text);

export const fromText = (text: string): ByteString =>
  isAscii(text) ? text : Buffer.from(text).toString('latin1');

/** A name as node:fs takes it. On Windows, Node 20 would drop the last dot or space of a Buffer's. */
export function toPath(name: ByteString): string | Buffer {
  if (isAscii(name)) return name;
  const bytes = toBuffer(name);
  return process.platform === 'win32' && isUtf8(bytes) ? bytes.toString() : bytes;
}

export const fromPath = (path: string | Buffer): ByteString =>
  typeof path === 'string' ? fromText(path) : path.toString('latin1');

export const STDIN = '-';

/** What has the shape of one UTF-8 character, or else any byte that is not printable ASCII. */
const BEYOND_ASCII =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^ -~]/g;
/** Controls, the marks that break or reorder a line, and what malformed UTF-8 decodes to. */
// eslint-disable-next-line no-control-regex
const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufffd]/;

/** Loses nothing: as in Python, a byte that is not part of UTF-8 becomes U+DC80 to U+DCFF. */
export function toExactText(name: ByteString): string {
  if (isAscii(name)) return name;
  return name.replace(BEYOND_ASCII, (bytes) =>
    isUtf8(toBuffer(bytes))
      ? toText(bytes)
      : String.fromCharCode(...Array.from(toBuffer(bytes), (byte) => 0xdc00 + byte)),
  );
}

const ESCAPES: Partial<Record<string, string>> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r' };
const UNESCAPES: Partial<Record<string, string>> = { '\\': '\\', n: '\n', r: '\r' };

const escapeBytes = (bytes: ByteString): string =>
  ESCAPES[bytes] ?? toBuffer(bytes).toString('hex').replace(/../g, '\\x$&');

/** Escapes whatever a terminal would act on instead of showing. */
export const printable = (bytes: ByteString): ByteString =>
  bytes.replace(BEYOND_ASCII, (character) =>
    UNPRINTABLE.test(toText(character)) ? escapeBytes(character) : character,
  );

/** For people: printable, and `unescapeName` gives the name back. */
export const escapeFully = (name: ByteString): ByteString =>
  printable(name.replaceAll('\\', '\\\\'));

/**
 * For lists: no more than is needed, because sha3sum knows no `\r`. Only a CR that ends a line needs
 * it, to differ from the CR of a CRLF.
 */
export const escapeLeast = (name: ByteString, endsLine: boolean): ByteString =>
  name.replace(endsLine ? /[\\\n]|\r$/g : /[\\\n]/g, escapeBytes);

/** As coreutils does. */
export const escapeLineEnds = (name: ByteString): ByteString =>
  name.replace(/[\\\n\r]/g, escapeBytes);

/**
 * An unknown escape stays as it is: OpenSSL escapes a name's newlines, but not its backslashes.
 * So does that of NUL, which no name can hold.
 */
export const unescapeName = (name: ByteString): ByteString =>
  name.replace(
    /\\([\\nr]|x(?!00)[0-9a-f]{2})/g,
    (_, code: string) => UNESCAPES[code] ?? String.fromCharCode(parseInt(code.slice(1), 16)),
  );
