// EIP-55: a letter of an address is a capital where the hash of its lower-case text has a high bit.
import { typeError, wrongType } from '../core/extend.js';
import { hashEach } from './batch.js';
import { prefixedStrings } from './text.js';

const DIGITS = 40;
const ADDRESS = /^0x[0-9a-fA-F]{40}$/;
/** The bit that makes a letter lower case, in each of four characters. Digits have it too. */
const LOWER_CASE = 0x20202020;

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

/** The corrected capitals are not offered, since they would hide a mistyped digit. */
const badChecksum = (addresses: readonly string[], index: number): TypeError =>
  typeError(
    'ERR_SHA3_BAD_CHECKSUM',
    `addresses[${index}], ${addresses[index]}, is in mixed case and fails its checksum. It may be mistyped.`,
  );

const fourCharacters = (text: string, at: number): number =>
  (text.charCodeAt(at) << 24) |
  (text.charCodeAt(at + 1) << 16) |
  (text.charCodeAt(at + 2) << 8) |
  text.charCodeAt(at + 3);

/** Moves the high bit of each nibble of two bytes to its character's bit of `LOWER_CASE`. */
function highNibbles(bytes: Uint8Array, at: number): number {
  const spread = (bytes[at] << 16) | bytes[at + 1];
  return ((spread & 0x800080) << 6) | ((spread & 0x080008) << 2);
}

/**
 * Each address with the capitals of EIP-55. One in mixed case must have them already.
 *
 * @param addresses - Each is `0x` and 40 hex digits.
 */
export function checksumAddresses(addresses: readonly string[]): `0x${string}`[] {
  if (!Array.isArray(addresses)) throw wrongType('addresses', 'an array', addresses);
  const count = addresses.length;
  const given = new DataView(new ArrayBuffer(DIGITS * count));
  const digests = hashEach(count, (writer, index) => {
    const address = toAddress(addresses[index], index);
    const at = writer.reserve(DIGITS);
    for (let i = 0; i < DIGITS; i += 4) {
      const four = fourCharacters(address, 2 + i);
      given.setInt32(DIGITS * index + i, four);
      writer.view.setInt32(at + i, four | LOWER_CASE);
    }
  });
  return prefixedStrings(count, DIGITS, (target, at, index) => {
    let lowers = 0;
    let capitals = 0;
    let changes = 0;
    for (let i = 0; i < DIGITS; i += 4) {
      const four = given.getInt32(DIGITS * index + i);
      const letters = (four >> 1) & LOWER_CASE;
      const right = (four | LOWER_CASE) ^ (letters & highNibbles(digests, 32 * index + i / 2));
      lowers |= letters & four;
      capitals |= letters & ~four;
      changes |= right ^ four;
      target.setInt32(at + i, right);
    }
    if (changes !== 0 && lowers !== 0 && capitals !== 0) throw badChecksum(addresses, index);
  });
}
