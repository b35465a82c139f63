// The fields that a saved state is made of.
import { Sha3Error } from '../errors.js';

export function invalidState(cause: string): Sha3Error {
  return new Sha3Error('ERR_SHA3_STATE_INVALID', `This is not a usable saved state: ${cause}`);
}

export function latin1Bytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export const latin1Text = (bytes: Uint8Array): string =>
  String.fromCharCode.apply(null, bytes as unknown as number[]);

/** An integer has eight bytes, the lowest first. */
export function integerBytes(value: number): Uint8Array {
  const bytes = new Uint8Array(8);
  for (let i = 0, rest = value; rest > 0; i++, rest = Math.floor(rest / 256)) bytes[i] = rest % 256;
  return bytes;
}

export const readInteger = (bytes: Uint8Array): number =>
  bytes.reduceRight((value, byte) => 256 * value + byte, 0);

export class StateWriter {
  private readonly pieces: (Uint8Array | number)[] = [];
  length = 0;

  /** Borrows the bytes until `copyTo`, so that no stray copy of a keyed state is made. */
  bytes(bytes: Uint8Array): void {
    this.pieces.push(bytes);
    this.length += bytes.length;
  }

  byte(value: number): void {
    this.pieces.push(value);
    this.length++;
  }

  integer(value: number): void {
    this.bytes(integerBytes(value));
  }

  sized(bytes: Uint8Array): void {
    this.integer(bytes.length);
    this.bytes(bytes);
  }

  text(text: string): void {
    this.byte(text.length);
    this.bytes(latin1Bytes(text));
  }

  copyTo(target: Uint8Array, start: number): void {
    let at = start;
    for (const piece of this.pieces) {
      if (typeof piece === 'number') {
        target[at++] = piece;
      } else {
        target.set(piece, at);
        at += piece.length;
      }
    }
  }
}

/** Each method refuses a field that is missing or out of range. */
export class StateReader {
  private at = 0;
  /** Whether the state being read may end inside a byte. */
  mayHaveLastBits = false;

  constructor(private readonly source: Uint8Array) {}

  get isAtEnd(): boolean {
    return this.at === this.source.length;
  }

  /** Moves past a field, and gives its start. */
  private skip(length: number): number {
    if (length > this.source.length - this.at) throw invalidState('a field runs past its end');
    return (this.at += length) - length;
  }

  bytes(length: number): Uint8Array {
    return this.source.subarray(this.skip(length), this.at);
  }

  private static within(value: number, most: number): number {
    if (value > most) throw invalidState('a field is out of range');
    return value;
  }

  byte(most: number): number {
    return StateReader.within(this.source[this.skip(1)], most);
  }

  lastBits(): number {
    return this.byte(this.mayHaveLastBits ? 7 : 0);
  }

  integer(most: number): number {
    return StateReader.within(readInteger(this.bytes(8)), most);
  }

  sized(): Uint8Array {
    return this.bytes(this.integer(this.source.length));
  }

  text(): string {
    return latin1Text(this.bytes(this.byte(255)));
  }
}
