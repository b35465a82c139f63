// In both ciphers the nonce is the block counter itself, so nonces that lie close share keystream.
import { randomFillSync } from 'node:crypto';
import { type Options, rangeError, toInteger, wrongValue } from '../../core/extend.js';
import { hazard, isSet, toSizedBytes } from './checks.js';

export const NONCE_LENGTHS = { CSX: 16, RCS: 32 } as const;
export const NONCE_OPTIONS = ['nonce', 'messageNumber', 'hazardousCountedNonce'];

/** The number goes in the upper half, which leaves the lower half to count a message's blocks. */
export function numberedNonce(number: bigint, length: number): Buffer {
  const nonce = Buffer.alloc(length);
  nonce.writeBigUInt64LE(number, length / 2);
  return nonce;
}

function toMessageNumber(value: unknown): bigint {
  if (typeof value !== 'bigint') {
    return BigInt(toInteger(value, 'messageNumber', 0, Number.MAX_SAFE_INTEGER));
  }
  if (BigInt.asUintN(64, value) === value) return value;
  throw rangeError(`messageNumber must be from 0 to 2^64 - 1, not ${value}`);
}

function looksCounted(nonce: Uint8Array): boolean {
  const highest = nonce.findLastIndex((byte) => byte !== 0);
  return highest >= 0 && highest < nonce.length / 2;
}

export function chooseNonce(options: Options, length: number, encrypts: boolean): Uint8Array {
  const { nonce, messageNumber } = options;
  const mayBeCounted = isSet(options, 'hazardousCountedNonce') || !encrypts;
  if (messageNumber !== undefined) {
    if (nonce !== undefined) throw wrongValue('Give nonce or messageNumber, not both');
    return numberedNonce(toMessageNumber(messageNumber), length);
  }
  if (nonce === undefined) {
    if (encrypts) return randomFillSync(new Uint8Array(length));
    throw wrongValue('Decrypting needs the nonce or messageNumber that the sender used');
  }
  const bytes = new Uint8Array(toSizedBytes(nonce, 'nonce', [length]));
  if (mayBeCounted || !looksCounted(bytes)) return bytes;
  throw hazard(
    'This nonce looks counted up from zero, and such nonces share keystream. Use a random one, or messageNumber.',
    'hazardousCountedNonce',
  );
}
