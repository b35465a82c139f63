import { quote } from '../../core/extend.js';
import { type Coder, Refusal, WORD } from './coder.js';

function fromText(text: string): bigint {
  let value;
  try {
    value = BigInt(text);
  } catch {
    throw Refusal.ofForm(
      `must be a whole number with no point, exponent or separator, not ${quote(text)}`,
    );
  }
  // BigInt reads an empty cell as 0.
  if (value === 0n && text.trim() === '') throw Refusal.ofForm('is empty. For zero, write 0.');
  return value;
}

function fromNumber(value: number): bigint {
  if (Number.isSafeInteger(value)) return BigInt(value);
  throw Refusal.ofRange(
    Number.isInteger(value)
      ? `is ${value}, a number of 2^53 or more, which may have been rounded. Pass a string or a bigint.`
      : `must be a whole number, not ${value}`,
  );
}

function toBigInt(value: unknown): bigint {
  if (typeof value === 'string') return fromText(value);
  if (typeof value === 'bigint') return value;
  if (typeof value === 'number') return fromNumber(value);
  throw Refusal.ofType('a bigint, a number or a string of digits', value);
}

export function integer(bits: number, isSigned: boolean): Coder {
  const power = isSigned ? bits - 1 : bits;
  const end = 1n << BigInt(power);
  const least = isSigned ? -end : 0n;
  return {
    size: WORD,
    write({ view }, at, value) {
      let rest = toBigInt(value);
      if (rest < least || rest >= end) {
        throw Refusal.ofRange(
          `is too ${rest < least ? 'small' : 'large'}: ` +
            `it must be from ${isSigned ? `-2^${power}` : 0} to 2^${power} - 1`,
        );
      }
      // A negative number never shifts down to 0, and so fills the word with its sign.
      for (let limb = at + WORD - 8; limb >= at && rest !== 0n; limb -= 8, rest >>= 64n)
        view.setBigUint64(limb, rest);
    },
  };
}

export const bool: Coder = {
  size: WORD,
  write({ bytes }, at, value) {
    if (value === true || value === 'true') bytes[at + WORD - 1] = 1;
    else if (value !== false && value !== 'false') {
      const expected = 'true, false, "true" or "false"';
      throw typeof value === 'string'
        ? Refusal.ofForm(`must be ${expected}, not ${quote(value)}`)
        : Refusal.ofType(expected, value);
    }
  },
};
