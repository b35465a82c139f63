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

/** Only ASCII matters, so any code page can be read as Latin-1. UTF-16 is told by its dashes. */
function toText(input: unknown): { text: string; bytesACharacter: number } {
  if (typeof input === 'string') return { text: input, bytesACharacter: 1 };
  const bytes = toView(input, 'pem, unless it is a string,');
  if (bytes.length > constants.MAX_STRING_LENGTH)
    throw new Asn1Error(
      'OUT_OF_RANGE',
      "The PEM text is longer than this runtime's longest string",
    );
  const wide = bytes.indexOf('-\0-\0-\0-\0-\0B\0E\0G\0I\0N', 0, 'latin1');
  if (wide < 0) return { text: bytes.toString('latin1'), bytesACharacter: 1 };
  if (bytes.includes('-----BEGIN') || bytes.length % 2 === 1)
    throw new Asn1Error(
      'INVALID_ENCODING',
      'The PEM text is partly UTF-16. Save all of it as UTF-8',
      wide,
    );
  const littleEndian = wide % 2 === 0 ? bytes : Buffer.from(bytes).swap16();
  return { text: littleEndian.toString('utf16le'), bytesACharacter: 2 };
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
      const problem = `The PEM block holds ${JSON.stringify(body[stray])}, which is not base64${hint}`;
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
    if (found === undefined)
      throw source.fault('INVALID_ENCODING', index, `The ${kind} line does not end in five dashes`);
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
    others.size > 0 ? `, only ${[...others].join(', ')}` : '. If this is DER, use decode';
  throw new Asn1Error('NOT_FOUND', `There is no ${label ?? 'PEM'} block${instead}`);
}
