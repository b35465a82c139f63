// Reads pasted text: one digest, in any of the ways that people write it, or a checksum list.

/**
 * @typedef {object} Checksum
 * @property {string} digest In lower-case hex.
 * @property {string} [tag] The algorithm, as the text spells it.
 * @property {string} [name] The file, as the text spells it.
 * @property {number} [line] Where it stands, unless it takes up the whole text.
 */

/** `3a98 5da7 …` or `3A:98:…`. */
const SHORT_GROUPS = /^[\da-f]{1,16}(?:[\s:,-]+[\da-f]{1,16})*$/i;
/** One run, or a few long ones. A short word after it, such as `2024`, is a file's name. */
const LONG_GROUPS = /^[\da-f]{16,}(?:[ :-][\da-f]{16,})*$/i;

/** @param {string} text */
function fromHex(text) {
  const groups = text.replace(/\b0x/gi, '');
  if (!SHORT_GROUPS.test(groups) && !LONG_GROUPS.test(groups)) return undefined;
  const digits = groups.replace(/[\s:,-]/g, '').toLowerCase();
  return digits.length >= 16 ? digits : undefined;
}

/** @param {string} text In base64 or base64url, with or without padding. */
function fromBase64(text) {
  const letters = /^([\w+/-]{22,})={0,2}$/
    .exec(text)?.[1]
    .replaceAll('-', '+')
    .replaceAll('_', '/');
  if (letters === undefined || letters.length % 4 === 1) return undefined;
  // A long word is valid base64 too, and so is hex with a typing error.
  const looksRandom = /[a-z]/.test(text) && /[A-Z]/.test(text) && !/[\da-f]{20}/i.test(text);
  if (!looksRandom && !text.endsWith('==')) return undefined;
  const bytes = atob(letters);
  if (!btoa(bytes).startsWith(letters)) return undefined;
  return Array.from(bytes, (byte) => byte.charCodeAt(0).toString(16).padStart(2, '0')).join('');
}

/** @param {string} text */
function readDigest(text) {
  const unquoted = text.replace(/^["'`“‘<([:]{1,3}|["'`“”‘’>)\]:.,;]{1,3}$/g, '');
  return fromHex(unquoted) ?? fromBase64(unquoted);
}

// An algorithm's name before a digest, as in `sha3-256:…`, `sha3-256-…` or `SHA-256 checksum: …`.
const FAMILY = 'sha-?[123]?|keccak|(?:c|turbo)?shake|kt|k12|kangarootwelve|md5|blake(?:2b|2s|3)';
const TAG = `(?<tag>(?:${FAMILY})(?:[-_/ ]?(?:128|224|256|384|512)){0,2})`;
const PREFIX = `${TAG}(?: ?(?:sum|checksum|hash|digest))?(?: ?[:=][ \t]*|-|[ \t]+)`;

/** The shapes of a line. The first one whose `digest` can be read counts. */
const SHAPES = [
  `["'\`]?(?:${PREFIX})?(?<digest>.+)`, // DIGEST
  String.raw`(?<tag>[\w/-]*) *\((?<name>.+)\)\s*=(?<digest>.+)`, // SHA3-256 (name) = DIGEST
  String.raw`(?:${PREFIX})?(?<digest>.+?)(?:  |\t| \*)(?<name>.+)`, // DIGEST  name
  String.raw`(?:${PREFIX})?(?<digest>\S+)\s+\*?(?<name>.+)`, // DIGEST name
  String.raw`(?<name>.+?): (?<digest>.+)`, // name: DIGEST
  String.raw`(?<name>.*[^\s=])[\s=]+(?<digest>\S+)`, // name  DIGEST
].map((shape) => new RegExp(`^${shape}$`, 'is'));

/** No checksum needs more, and the patterns above could be slow on it. */
const LONGEST_LINE = 16_384;

/** @type {Record<string, string>} */
const ESCAPES = { '\\\\': '\\', '\\n': '\n', '\\r': '\r' };

/** @param {string} name */
const unescapeName = (name) => name.replace(/\\[\\nr]/g, (code) => ESCAPES[code]);

/**
 * @param {string} text
 * @returns {Checksum | undefined}
 */
function readLine(text) {
  if (text.length > LONGEST_LINE) return undefined;
  // A backslash before a line says that its name has escapes.
  const hasEscapes = text.startsWith('\\');
  for (const shape of SHAPES) {
    const found = shape.exec(hasEscapes ? text.slice(1) : text)?.groups;
    const digest = found && readDigest(found.digest.trim());
    if (!digest) continue;
    const { name, tag } = found;
    return { digest, tag: tag || undefined, name: name && hasEscapes ? unescapeName(name) : name };
  }
  return undefined;
}

/**
 * Reads the lines as one checksum that a narrow window has wrapped, if they can be that.
 * @param {string[]} lines
 * @param {Checksum[]} checksums What they hold when read one by one.
 */
function readWrapped(lines, checksums) {
  const names = checksums.flatMap(({ name }) => name ?? []);
  if (lines.length < 2 || names.length > 1) return undefined;
  // A short first line is a title or a label. Only a label, such as `SHA3-256:`, belongs to the rest.
  if (lines[0].length < 16 && !lines[0].endsWith(':')) return undefined;
  const whole = readLine(lines.join(''));
  if (whole === undefined || checksums.some(({ digest }) => digest.length > whole.digest.length))
    return undefined;
  // Joining must not lengthen a name, or make one out of a remark such as `1024 bytes`.
  if (names.length === 1)
    return whole.name && whole.name.length <= names[0].length ? whole : undefined;
  return whole.name === undefined || / [ *]|=/.test(lines.join('')) ? whole : undefined;
}

/** Marks that come along when text is copied from a page, and that nobody can see. */
const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g;
const SIGNATURE = /^-----BEGIN PGP SIGNATURE-----[^]*?^-----END PGP SIGNATURE-----/gm;
/** A blank line, a comment, or the heading of a signed list. */
const NO_CHECKSUM = /^(?:$|[#;]|-----BEGIN PGP|Hash: \w{1,10}$)/;

/**
 * @param {string} text
 * @param {number} usualDigits How long a digest of the chosen algorithm is, in hex.
 * @returns {{ checksums: Checksum[], unread: number[] }} With the numbers of the lines that hold none.
 */
export function readChecksums(text, usualDigits) {
  const lines = text
    .replace(INVISIBLE, '')
    .replace(SIGNATURE, (block) => block.replace(/.+/g, ''))
    .split(/\r\n|[\r\n\0]/)
    .map((line, index) => ({ text: line.trim(), number: index + 1 }))
    .filter(({ text }) => !NO_CHECKSUM.test(text));

  /** @type {Checksum[]} */
  const checksums = [];
  const unread = [];
  for (const { text, number } of lines) {
    const checksum = readLine(text);
    if (checksum === undefined) unread.push(number);
    else checksums.push({ ...checksum, line: lines.length > 1 ? number : undefined });
  }

  const whole = readWrapped(
    lines.map(({ text }) => text),
    checksums,
  );
  if (whole === undefined) return { checksums, unread };
  // Two lines of 64 digits may be one SHA3-512 digest or two of SHA3-256. Then both readings count.
  const mayBeSeveral =
    unread.length === 0 &&
    whole.name === undefined &&
    checksums.every(({ digest }) => digest.length === usualDigits);
  return { checksums: mayBeSeveral ? [whole, ...checksums] : [whole], unread: [] };
}

/**
 * One line of a list that `sha3-native -c` can check.
 * @param {{ tag: string, name: string, digest: string }} checksum
 */
export function writeChecksum({ tag, name, digest }) {
  const escaped = name.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('\r', '\\r');
  return `${escaped === name ? '' : '\\'}${tag.toUpperCase()} (${escaped}) = ${digest}\n`;
}
