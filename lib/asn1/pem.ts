import { constants } from 'node:buffer';
import { type Bytes, toView } from './arguments.js';
import { Asn1Error, badArgument, type ErrorStatus } from './errors.js';

/** One block of a PEM text. */
export interface PemBlock {
  /** What follows `BEGIN`, such as `CERTIFICATE`. */
  readonly label: string;
  /** The decoded bytes, which have not been checked to be DER. */
  readonly der: Buffer;
}

/** Markers may stand anywhere, because joining or pasting files loses their line ends. */
const MARKER = /-----(BEGIN|END)\b(?: ([ -~]{0,80}?)-----)?/g;

/** A BEGIN in UTF-16. It is at an even offset if that is little-endian, and otherwise an odd one. */
const WIDE_BEGIN = '-\0-\0-\0-\0-\0B\0E\0G\0I\0N';

/** Reading on in one encoding would pass over the blocks in the other without a word. */
function mixedEncodings(offset: number): Asn1Error {
  const problem = 'The PEM text is partly UTF-16, or joins UTF-16 of two alignments or byte orders';
  return new Asn1Error('INVALID_ENCODING', `${problem}. Save all of it as UTF-8`, offset);
}

/** Only ASCII matters, so any code page can be read as Latin-1. UTF-16 is told by its dashes. */
function toText(input: unknown): { text: string; bytesACharacter: number } {
  if (typeof input === 'string') {
    const wide = input.indexOf(WIDE_BEGIN);
    if (wide >= 0 && input.includes('-----BEGIN')) throw mixedEncodings(wide);
    return { text: input, bytesACharacter: 1 };
  }
  const bytes = toView(input, 'pem, unless it is a string,');
  if (bytes.length > constants.MAX_STRING_LENGTH)
    throw new Asn1Error(
      'OUT_OF_RANGE',
      "The PEM text is longer than this runtime's longest string",
    );
  const text = bytes.toString('latin1');
  const wide = text.indexOf(WIDE_BEGIN);
  if (wide < 0) return { text, bytesACharacter: 1 };
  if (text.includes('-----BEGIN') || bytes.length % 2 === 1) throw mixedEncodings(wide);
  for (let at = wide; at >= 0; at = text.indexOf(WIDE_BEGIN, at + 1))
    if (at % 2 !== wide % 2) throw mixedEncodings(at);
  const littleEndian = wide % 2 === 0 ? bytes : Buffer.from(bytes).swap16();
  return { text: littleEndian.toString('utf16le'), bytesACharacter: 2 };
}

/** Beyond ASCII it may be invisible, or one byte of a longer character. */
function describeCharacter(character: string): string {
  return character > '~' ? 'a non-ASCII or invisible character' : JSON.stringify(character);
}

function adviceWithoutBlocks(text: string): string {
  if (text.includes(WIDE_BEGIN)) return "The text is UTF-16: pass the file's bytes, not a string";
  return "Pass a file's contents, not its path. If this is DER, use decode";
}

class PemText {
  readonly text: string;
  private readonly bytesACharacter: number;

  constructor(input: unknown) {
    ({ text: this.text, bytesACharacter: this.bytesACharacter } = toText(input));
  }

  fault(status: ErrorStatus, index: number, problem: string): Asn1Error {
    let line = 1;
    for (const lineEnd = /\r\n?|\n/g; (lineEnd.exec(this.text)?.index ?? index) < index;) line++;
    return new Asn1Error(
      status,
      `${problem} (${status} on line ${line})`,
      index * this.bytesACharacter,
    );
  }

  base64(start: number, end: number): Buffer {
    const body = this.text.slice(start, end);
    if (body.includes('Proc-Type:'))
      throw this.fault('UNSUPPORTED', start, 'The PEM block is encrypted. Decrypt it first');
    // A no-break space, as pasted from a web page, is two characters once UTF-8 is read as Latin-1.
    const spaced = body.replaceAll('\xc2\xa0', '  ');
    const stray = spaced.search(/[^A-Za-z0-9+/=\s]/);
    if (stray >= 0) {
      const hint = body[stray] === '\\' ? '. Replace each \\n with a line end' : '';
      const problem = `The PEM block holds ${describeCharacter(body[stray])}, which is not base64${hint}`;
      throw this.fault('INVALID_ENCODING', start + stray, problem);
    }
    const digits = spaced.replace(/\s+/g, '');
    const der = Buffer.alloc(Buffer.byteLength(digits, 'base64')); // may be a key: not from the pool
    der.write(digits, 'base64');
    if (digits !== '' && der.toString('base64') === digits) return der;
    throw this.fault(
      'INVALID_ENCODING',
      start,
      'The PEM block is empty, cut short or wrongly padded',
    );
  }
}

/**
 * The blocks of a PEM text, or those with one label; there is at least one. It takes any line ends,
 * indentation, byte-order marks, UTF-16, and text around the blocks.
 */
export function readPem(pem: string | Bytes, label?: string): [PemBlock, ...PemBlock[]] {
  if (label !== undefined && typeof label !== 'string') throw badArgument('label must be a string');
  const source = new PemText(pem);
  if (source.text.trim() === '') throw badArgument('The PEM text is empty');
  const blocks: PemBlock[] = [];
  const others = new Set<string>();
  let open: { label: string; index: number; body: number } | undefined;
  for (const match of source.text.matchAll(MARKER)) {
    const { 0: marker, 1: kind, index } = match;
    const found = match.at(2);
    if (found === undefined) {
      const problem = `${kind} must be followed by a plain space, a label and five dashes`;
      throw source.fault('INVALID_ENCODING', index, problem);
    }
    if (open === undefined) {
      if (kind === 'END')
        throw source.fault('INVALID_ENCODING', index, `END ${found} has no BEGIN`);
      open = { label: found, index, body: index + marker.length };
      continue;
    }
    if (kind !== 'END' || found !== open.label) break;
    if (found === (label ?? found))
      blocks.push({ label: found, der: source.base64(open.body, index) });
    else if (others.size < 8) others.add(found);
    open = undefined;
  }
  if (open !== undefined)
    throw source.fault('INVALID_ENCODING', open.index, `BEGIN ${open.label} has no matching END`);
  if (blocks.length > 0) return blocks as [PemBlock, ...PemBlock[]];
  const instead =
    others.size > 0 ? `, only ${[...others].join(', ')}` : `. ${adviceWithoutBlocks(source.text)}`;
  throw new Asn1Error('NOT_FOUND', `There is no ${label ?? 'PEM'} block${instead}`);
}
