// Says why a line of a list is improperly formatted.
import type { ByteString } from './names.js';

/** As long as SHA3-224's at least. The look-behinds keep the time linear. */
const DIGEST = /(?<![0-9a-f])[0-9a-f]{56,}|(?<![a-z0-9+/])[a-z0-9+/]{38,}==?/i;
/** SHA3-384 in base64, which has no padding, or a short XOF's hex. A name can look like either. */
const LESSER_DIGEST = /(?<![a-z0-9+/])(?:[a-z0-9+/]{64}|[0-9a-f]{32,55})(?![a-z0-9+/])/i;
/** RHash's shortest digest is a CRC32, and some are in base32. */
const OTHER_DIGEST = /^(?:[0-9a-f]{8}|[0-9a-f]{32,}|[a-z2-7]{32,})$/i;
const FORMS = "a line must be 'DIGEST  NAME' or 'ALGORITHM (NAME) = DIGEST'";
const NOT_A_DIGEST = 'the digest is not hexadecimal, nor base64 with its padding';

function misplacement(before: ByteString, after: ByteString): string | undefined {
  const [left, right] = [before.trim(), after.trim()];
  if (left === '' && right === '')
    return "the line names no file; a digest alone checks FILE only from a list named 'FILE.sha3'";
  if (/[,;|] ?"?$/.test(left.slice(-3)) || (/^"?$/.test(left) && /^"?[,;|]/.test(right)))
    return `the line is a row of a table, as in CSV; ${FORMS}`;
  if (/^(?:0x|[\w-]{1,20}[:=])$/i.test(before.trimStart()))
    return `the digest has the prefix '${left}'; ${FORMS}`;
  if (left === '' || left === '\\') {
    if (/^[\w+/=-]/.test(after)) return NOT_A_DIGEST;
    return /^\S/.test(after) ? `no space follows the digest; ${FORMS}` : undefined;
  }
  // RHash puts two spaces between its fields.
  const wordsBefore = left.split('  ');
  const neighbours = [wordsBefore.length > 1 ? wordsBefore.at(-1) : '', right.split('  ', 1)[0]];
  return before.endsWith('  ') && neighbours.some((word = '') => OTHER_DIGEST.test(word))
    ? 'the name comes first, as when RHash writes several digests; write the list with rhash --bsd'
    : `the digest comes after other text; ${FORMS}`;
}

/** For a line whose first word is not the digest that it seems to be. */
export function misplacedDigest(text: ByteString): string | undefined {
  const found = DIGEST.exec(text) ?? LESSER_DIGEST.exec(text);
  if (found === null) return undefined;
  return misplacement(text.slice(0, found.index), text.slice(found.index + found[0].length));
}

export function flawOf(text: ByteString): string | undefined {
  if (text.includes('\0')) return 'a line holds NUL, as with --zero';
  if (/^[ \t]*[\w/-]+ *\(/.test(text) && /\)[ \t]*= ?\S/.test(text)) return NOT_A_DIGEST;
  const firstWord = /^[ \t]*(?!0x)[\w+/-]{38,}=*(?=[ \t])/i.exec(text)?.[0] ?? '';
  if (!/[^0-9a-f \t]/i.test(firstWord)) return misplacedDigest(text);
  // The word is a long name, or else a digest that is damaged or in another encoding.
  return DIGEST.test(text.slice(firstWord.length)) ? misplacedDigest(text) : NOT_A_DIGEST;
}
