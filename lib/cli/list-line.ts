// The syntax of one line of a checksum list.
import { type ListedDigest, readDigest } from './list-digest.js';
import { isMode, type Mode } from './modes.js';
import { type ByteString, unescapeName } from './names.js';

/** One way to understand a line's name. */
export interface Reading {
  readonly name: ByteString;
  readonly mode: Mode;
}

/** A well-formed line. */
export interface Line extends ListedDigest {
  readonly tag: string | undefined;
  /** The usual one comes first. */
  readonly readings: readonly Reading[];
  /** Whether RHash or OpenSSL would write this line for standard input. */
  readonly mayMeanStdin: boolean;
  /** Whether it is only a digest, whose name and tag come from the list's own name. */
  readonly isAlone?: boolean;
}

// The look-behinds keep the time linear in a long run of blanks.
const LAST_CRS = /(?<!\r)\r+$/;
export const LAST_BLANKS = /(?<![ \t])[ \t]+$/;

const IGNORED = /^[ \t\r]*(?:[#;]|$)/;
const PLAIN = /^[ \t]*(\\?)([a-z0-9+/]+=?=?)[ \t]([^\0]+)$/i;
const TAGGED = /^[ \t]*(\\?)([\w/-]+) *\(([^\0]+)\)[ \t]*=[ \t]*([a-z0-9+/]+=?=?|)$/i;
/** OpenSSL 1.1.1 writes no tag for standard input. The groups are those of `TAGGED`. */
const UNTAGGED_STDIN = /^[ \t]*()()\((stdin)\)= ([0-9a-f]+)$/i;

/** What other programs call standard input. Only OpenSSL's own forms count: `stdin` is a common name. */
const RHASH_STDIN = '(stdin)';
const OPENSSL_STDIN = /^[ \t]*(?:[0-9a-f]+[ \t]\*stdin$|[\w/-]*\(stdin\))/i;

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
  let escape, tag, readings: Reading[];
  const plain = PLAIN.exec(text);
  let listed = plain === null ? undefined : readDigest(plain[2]);
  if (plain !== null && listed !== undefined) {
    escape = plain[1];
    readings = plainReadings(plain[3], raw.slice(text.length));
  } else {
    const trimmed = text.replace(LAST_BLANKS, '');
    const tagged = TAGGED.exec(trimmed) ?? UNTAGGED_STDIN.exec(trimmed);
    if (tagged === null) return undefined;
    escape = tagged[1];
    tag = tagged[2] || undefined;
    listed = readDigest(tagged[4]);
    readings = [{ name: tagged[3], mode: ' ' }];
  }
  if (escape !== '')
    readings = readings.map(({ name, mode }) => ({ name: unescapeName(name), mode }));
  if (listed === undefined || readings.length === 0) return undefined;
  const mayMeanStdin = readings.some(
    ({ name }) => name === RHASH_STDIN || (name === 'stdin' && OPENSSL_STDIN.test(text)),
  );
  return { tag, digest: listed.digest, isBase64: listed.isBase64, readings, mayMeanStdin };
}

/** ASCII with nothing to unescape, and no blank at either end. */
const ORDINARY_NAME = String.raw`([!-[\]-~][^\\\0\r\x80-\xff]*)(?<![ \t])`;
const LIKELY_HEX = '([0-9a-f]{8}[^ \r]*)';
const USUAL_PLAIN = new RegExp(String.raw`^${LIKELY_HEX} [ *]${ORDINARY_NAME}\r?$`);
const USUAL_TAGGED = new RegExp(
  String.raw`^([\w-]{1,20}) \(${ORDINARY_NAME}\) = ${LIKELY_HEX}\r?$`,
);

/**
 * Reads the commonest lines several times as fast, by taking the digest on trust. If it turns out to
 * be a file's digest in hex, `parseLine` would have given the same.
 */
export function skimLine(
  text: ByteString,
): { tag: string | undefined; name: ByteString; digest: string } | undefined {
  const plain = USUAL_PLAIN.exec(text);
  if (plain !== null) return { tag: undefined, name: plain[2], digest: plain[1] };
  const tagged = USUAL_TAGGED.exec(text);
  return tagged === null ? undefined : { tag: tagged[1], name: tagged[2], digest: tagged[3] };
}
