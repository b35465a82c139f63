// EIP-55: a letter of an address is a capital where the hash of its lower-case text has a high bit.
import { typeError, wrongType } from '../core/extend.js';
import { hashEach } from './batch.js';
import { prefixedStrings } from './text.js';

const DIGITS = 40;
const ADDRESS = /^0x[0-9a-fA-F]{40}$/;
const LOWER_CASE = 0x20;

function toAddress(value: unknown, index: number): string {
  if (typeof value !== 'string') throw wrongType(`addresses[${index}]`, 'a string', value);
  if (ADDRESS.test(value)) return value;
  // Never quoted: what stands in an address's place by mistake is often a private key.
  throw typeError(
    'ERR_SHA3_MALFORMED_INPUT',
    `addresses[${index}] must be "0x" and 40 hex digits, with no spaces. ` +
      `It has ${value.length} characters.`,
  );
}

/**
 * Each address with the capitals of EIP-55. One in mixed case must have them already.
 *
 * @param addresses - Each is `0x` and 40 hex digits.
 */
export function checksumAddresses(addresses: readonly string[]): `0x${string}`[] {
  if (!Array.isArray(addresses)) throw wrongType('addresses', 'an array', addresses);
  const given = Array.from(addresses, toAddress);
  const digests = hashEach(given.length, (writer, index) => {
    const at = writer.reserve(DIGITS);
    const { bytes } = writer;
    const address = given[index];
    for (let i = 0; i < DIGITS; i++) bytes[at + i] = address.charCodeAt(2 + i) | LOWER_CASE;
  });
  return prefixedStrings(given.length, DIGITS, (target, at, index) => {
    const address = given[index];
    let [lowers, capitals, changes] = [0, 0, 0];
    for (let i = 0; i < DIGITS; i++) {
      const code = address.charCodeAt(2 + i);
      // Each of these is LOWER_CASE or 0. Branches would be mispredicted half the time.
      const isLetter = (code >> 1) & LOWER_CASE;
      const isHigh = (digests[32 * index + (i >> 1)] << (4 * (i & 1))) >> 2;
      const right = (code | LOWER_CASE) ^ (isLetter & isHigh);
      lowers |= isLetter & code;
      capitals |= isLetter & ~code;
      changes |= right ^ code;
      target[at + i] = right;
    }
    if ((lowers & capitals & changes) === 0) return;
    // The corrected capitals are not offered, since they would hide a mistyped digit.
    throw typeError(
      'ERR_SHA3_BAD_CHECKSUM',
      `addresses[${index}], ${address}, is in mixed case and fails its checksum. It may be mistyped.`,
    );
  });
}
