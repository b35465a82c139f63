// Reads a list of checksums or of names, whatever saved it, in flat memory.
import { chunksOf } from './descriptors.js';
import { type ByteString, fromText } from './names.js';

const LONGEST_LINE = 2 ** 20;
const BYTE_ORDER_MARK = '\xef\xbb\xbf';

/** How a kind of list differs. */
interface Kind {
  readonly description: string;
  /** How many bytes its encoding is told from, at least. */
  readonly leastSample: number;
  /** Whether a list with no byte-order mark is in little-endian UTF-16. */
  looksLittleEndian(start: ByteString): boolean;
  /** What may end its records, in order of preference. */
  readonly endings: readonly string[];
}

const CHECKSUMS: Kind = {
  description: 'a checksum list',
  leastSample: 4,
  // Its first character is ASCII.
  looksLittleEndian: (start) => /^[^\0]\0/.test(start),
  endings: ['\n'],
};

const NAMES: Kind = {
  description: 'a list of names',
  leastSample: 2,
  // `find . -print0` starts with one character and a NUL too.
  looksLittleEndian(start) {
    const units = start.slice(0, 2 ** 13).match(/../gs) ?? [];
    const narrow = units.filter((unit) => unit[1] === '\0');
    return 2 * narrow.length > units.length && narrow.some((unit) => /^[\n\r]/.test(unit));
  },
  endings: ['\0', '\n'],
};

function utf16Kind(start: ByteString, kind: Kind): string | undefined {
  if (/^(\xff\xfe\0\0|\0\0\xfe\xff)/.test(start))
    throw new Error('the list is in UTF-32; save it as UTF-8 or UTF-16');
  if (/^(\xfe\xff|\0[^\0])/.test(start)) return 'utf-16be';
  return start.startsWith('\xff\xfe') || kind.looksLittleEndian(start) ? 'utf-16le' : undefined;
}

function* decoded(path: ByteString, kind: Kind): Generator<ByteString> {
  let decode: ((chunk: Buffer) => ByteString) | undefined;
  for (const chunk of chunksOf(path, kind.leastSample, 2 ** 17)) {
    if (decode === undefined) {
      const encoding = utf16Kind(chunk.toString('latin1'), kind);
      const decoder = encoding === undefined ? undefined : new TextDecoder(encoding);
      decode = (bytes) =>
        decoder ? fromText(decoder.decode(bytes, { stream: true })) : bytes.toString('latin1');
    }
    yield decode(chunk);
  }
}

/** Lists that were joined with `cat` have marks in the middle too. */
const withoutMark = (line: ByteString): ByteString =>
  line.startsWith(BYTE_ORDER_MARK) ? line.slice(BYTE_ORDER_MARK.length) : line;

/** The records that one read completes. A line keeps the CR of a CRLF, which may be a name's. */
interface Records {
  readonly records: ByteString[];
  readonly ending: string;
}

function* readRecords(path: ByteString, kind: Kind): Generator<Records> {
  let ending: string | undefined;
  let rest = '';
  let count = 0;
  for (const text of decoded(path, kind)) {
    rest += text;
    ending ??= kind.endings.find((candidate) => text.includes(candidate));
    // A name may hold a CR, so CR ends lines only in a list that turns out to have no LF.
    if (rest.length > LONGEST_LINE) ending ??= '\r';
    if (ending === undefined) continue;
    const records = rest.split(ending);
    if (records[0].length > LONGEST_LINE)
      throw new Error(`line ${count + 1} is longer than 1 MiB, so this is not ${kind.description}`);
    rest = records.pop() ?? '';
    count += records.length;
    yield { records: ending === '\0' ? records : records.map(withoutMark), ending };
  }
  ending ??= '\r';
  yield { records: rest.split(ending).map(withoutMark), ending };
}

export function* readLines(path: ByteString): Generator<ByteString[]> {
  for (const { records } of readRecords(path, CHECKSUMS)) yield records;
}

export const readNameRecords = (path: ByteString): Generator<Records> => readRecords(path, NAMES);
