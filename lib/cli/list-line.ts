// The syntax of one line of a checksum list.
import { isMode, type Mode } from './modes.js';
import { type ByteString, unescapeName } from './names.js';

/** One way to understand a line's name. */
export interface Reading {
  readonly name: ByteString;
  readonly mode: Mode;
}

/** A well-formed line. */
export interface Line {
  readonly tag: string | undefined;
  /** Lower-case hex. */
  readonly digest: string;
  /** The usual one comes first. */
  readonly readings: readonly Reading[];
  /** Whether RHash or OpenSSL would write this line for standard input. */
  readonly mayMeanStdin: boolean;
}

// The look-behinds keep the time linear in a long run of blanks.
const LAST_CRS = /(?<!\r)\r+$/;
export const LAST_BLANKS = /(?<![ \t])[ \t]+$/;

const IGNORED = /^[ \t\r]*(?:[#;]|$)/;
const PLAIN = /^[ \t]*(\\?)([0-9a-f]+)[ \t]([^\0]+)$/i;
const TAGGED = /^[ \t]*(\\?)([\w/-]+) *\(([^\0]+)\)[ \t]*=[ \t]*([0-9a-f]*)$/i;

/** What other programs call standard input. Only OpenSSL's own forms count: `stdin` is a common name. */
const RHASH_STDIN = '(stdin)';
const OPENSSL_STDIN = /^[ \t]*(?:[0-9a-f]+[ \t]\*stdin$|[\w/-]+\(stdin\))/i;

/** The likely causes of an improperly formatted line. The lengths are those of SHA3-224. */
const FLAWS: [RegExp, string][] = [
  [/\0/, 'a line holds NUL, as with --zero'],
  [
    /[^=] [0-9a-f]{56,}(?: |\r?$)/i,
    'the name comes first, as when RHash writes several digests; write the list with rhash --bsd',
  ],
  [/^(?![0-9a-f]+[ \t])[a-z0-9+/]{38,}=*[ \t]/i, 'the digest is not hexadecimal'],
];

export const flawOf = (text: ByteString): string | undefined =>
  FLAWS.find(([pattern]) => pattern.test(text))?.[1];

/** Whether it is blank or a comment. RHash starts comments with a semicolon. */
export const isIgnored = (text: ByteString): boolean => IGNORED.test(text);

function plainReadings(rest: ByteString, crs: string): Reading[] {
  const mode = rest[0];
  // After just one space, a name such as Users.txt looks like a mode and a shorter name.
  const unmarked: Reading = { name: rest, mode: ' ' };
  const readings = isMode(mode) ? [{ name: rest.slice(1), mode }] : [];
  if (mode !== ' ') readings.push(unmarked);
  // Perl writes a name's own last CR as it is.
  if (crs !== '') readings.push({ ...readings[0], name: readings[0].name + crs });
  return readings.filter(({ name }) => name !== '');
}

/** Undefined for a line that is improperly formatted. */
export function parseLine(raw: ByteString): Line | undefined {
  const text = raw.replace(LAST_CRS, '');
  let escape, tag, digest, readings: Reading[];
  const plain = PLAIN.exec(text);
  if (plain !== null) {
    [, escape, digest] = plain;
    readings = plainReadings(plain[3], raw.slice(text.length));
  } else {
    const tagged = TAGGED.exec(text.replace(LAST_BLANKS, ''));
    if (tagged === null) return undefined;
    [, escape, tag, , digest] = tagged;
    readings = [{ name: tagged[3], mode: ' ' }];
  }
  if (escape !== '')
    readings = readings.map(({ name, mode }) => ({ name: unescapeName(name), mode }));
  if (readings.length === 0) return undefined;
  const mayMeanStdin = readings.some(
    ({ name }) => name === RHASH_STDIN || (name === 'stdin' && OPENSSL_STDIN.test(text)),
  );
  return { tag, digest: digest.toLowerCase(), readings, mayMeanStdin };
}
