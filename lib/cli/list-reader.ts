// Reads a checksum list as lines, whatever saved it, in flat memory.
import { chunksOf } from './descriptors.js';
import { type ByteString, fromText } from './names.js';

const LONGEST_LINE = 2 ** 20;
const BYTE_ORDER_MARK = '\xef\xbb\xbf';

/** Without a mark, the zero byte of a list's first character, which is ASCII, gives UTF-16 away. */
function utf16Kind(start: Buffer): string | undefined {
  const bytes = start.toString('latin1', 0, 4);
  if (/^(\xff\xfe\0\0|\0\0\xfe\xff)/.test(bytes))
    throw new Error('the list is in UTF-32; save it as UTF-8 or UTF-16');
  if (/^(\xff\xfe|[^\0]\0)/.test(bytes)) return 'utf-16le';
  return /^(\xfe\xff|\0[^\0])/.test(bytes) ? 'utf-16be' : undefined;
}

function* decoded(name: ByteString): Generator<ByteString> {
  let decode: ((chunk: Buffer) => ByteString) | undefined;
  for (const chunk of chunksOf(name, 4, 2 ** 17)) {
    if (decode === undefined) {
      const kind = utf16Kind(chunk);
      const decoder = kind === undefined ? undefined : new TextDecoder(kind);
      decode = (bytes) =>
        decoder ? fromText(decoder.decode(bytes, { stream: true })) : bytes.toString('latin1');
    }
    yield decode(chunk);
  }
}

/** Lists that were joined with `cat` have marks in the middle too. */
const withoutMark = (line: ByteString): ByteString =>
  line.startsWith(BYTE_ORDER_MARK) ? line.slice(BYTE_ORDER_MARK.length) : line;

/** Yields the lines that each read completes. A line keeps the CR of a CRLF, which may be a name's. */
export function* readLines(name: ByteString): Generator<ByteString[]> {
  let ending: string | undefined;
  let rest = '';
  let count = 0;
  for (const text of decoded(name)) {
    rest += text;
    // A name may hold a CR, so CR ends lines only in a list that turns out to have no LF.
    if (text.includes('\n')) ending ??= '\n';
    else if (rest.length > LONGEST_LINE) ending ??= '\r';
    if (ending === undefined) continue;
    const lines = rest.split(ending);
    if (lines[0].length > LONGEST_LINE)
      throw new Error(`line ${count + 1} is longer than 1 MiB, so this is not a checksum list`);
    rest = lines.pop() ?? '';
    count += lines.length;
    yield lines.map(withoutMark);
  }
  yield rest.split(ending ?? '\r').map(withoutMark);
}
