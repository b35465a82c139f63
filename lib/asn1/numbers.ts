// The contents of BOOLEAN, INTEGER and BIT STRING.
import { fault } from './errors.js';
import type { Header } from './structure.js';

/** The value of a BIT STRING. */
export interface BitString {
  /** How many low bits of the last byte are not part of it, from 0 to 7. They are zero. */
  readonly unusedBits: number;
  /** A view on the input. */
  readonly data: Buffer;
}

export function readBoolean({ input, contents, end }: Header): boolean {
  if (end - contents !== 1) throw fault('INVALID_LENGTH', contents, 'A BOOLEAN must have one byte');
  const byte = input[contents];
  if (byte === 0 || byte === 0xff) return byte !== 0;
  throw fault('INVALID_ENCODING', contents, 'A BOOLEAN must be 00 or ff');
}

function checkInteger({ input, contents, end }: Header): void {
  if (contents === end) throw fault('INVALID_LENGTH', contents, 'The INTEGER is empty');
  if (end - contents === 1) return;
  const nineBits = (input[contents] << 1) | (input[contents + 1] >> 7);
  if (nineBits === 0 || nineBits === 0x1ff)
    throw fault('INVALID_ENCODING', contents, 'The INTEGER is not in its shortest form');
}

export function readInteger(header: Header): bigint {
  checkInteger(header);
  const { input, contents, end } = header;
  if (end - contents <= 6) return BigInt(input.readIntBE(contents, end - contents));
  try {
    // Unlike shifting in a byte at a time, this takes linear time.
    return BigInt.asIntN(8 * (end - contents), BigInt(`0x${input.toString('hex', contents, end)}`));
  } catch {
    throw fault(
      'OUT_OF_RANGE',
      contents,
      "The INTEGER is larger than this runtime's largest bigint",
    );
  }
}

export function readUint64(header: Header): bigint {
  checkInteger(header);
  const { input, contents, end } = header;
  if (input[contents] >= 0x80)
    throw fault('UNSUPPORTED', contents, 'The INTEGER is negative. integer() reads it');
  if (end - contents > (input[contents] === 0 ? 9 : 8))
    throw fault('OUT_OF_RANGE', contents, 'The INTEGER has more than 64 bits. integer() reads it');
  return readInteger(header);
}

export function readBitString({ input, contents, end }: Header): BitString {
  if (contents === end)
    throw fault('INVALID_LENGTH', contents, 'The BIT STRING lacks its count of unused bits');
  const unusedBits = input[contents];
  if (unusedBits > (end - contents === 1 ? 0 : 7))
    throw fault(
      'INVALID_ENCODING',
      contents,
      `The BIT STRING cannot have ${unusedBits} unused bits`,
    );
  if ((input[end - 1] & ((1 << unusedBits) - 1)) !== 0)
    throw fault('INVALID_ENCODING', end - 1, 'An unused bit of the BIT STRING is set');
  return { unusedBits, data: input.subarray(contents + 1, end) };
}

export function endsInZeroBit({ unusedBits, data }: BitString): boolean {
  return data.length > 0 && (data[data.length - 1] & (1 << unusedBits)) === 0;
}

/** Far more than any schema names, and few enough that listing them is cheap. */
const MOST_NAMED_BYTES = 1024;

export function setBits({ data }: BitString, offset: number): number[] {
  if (data.length > MOST_NAMED_BYTES)
    throw fault('OUT_OF_RANGE', offset, `The named bit list has over ${MOST_NAMED_BYTES} bytes`);
  const bits: number[] = [];
  for (let bit = 0; bit < 8 * data.length; bit++)
    if ((data[bit >> 3] & (0x80 >> (bit & 7))) !== 0) bits.push(bit);
  return bits;
}
