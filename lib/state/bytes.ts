// The fields that a saved state is made of.
import { Sha3Error } from '../errors.js';

export function invalidState(cause: string): Sha3Error {
  return new Sha3Error('ERR_SHA3_STATE_INVALID', `This is not a usable saved state: ${cause}`);
}

export class StateWriter {
  private readonly pieces: Uint8Array[] = [];
  length = 0;

  /** Borrows the bytes until `copyTo`, so that no stray copy of a keyed state is made. */
  bytes(bytes: Uint8Array): void {
    this.pieces.push(bytes);
    this.length += bytes.length;
  }

  byte(value: number): void {
    this.bytes(Uint8Array.of(value));
  }

  integer(value: number): void {
    const bytes = Buffer.alloc(8);
    bytes.writeBigUInt64LE(BigInt(value));
    this.bytes(bytes);
  }

  sized(bytes: Uint8Array): void {
    this.integer(bytes.length);
    this.bytes(bytes);
  }

  text(text: string): void {
    this.byte(text.length);
    this.bytes(Buffer.from(text, 'latin1'));
  }

  copyTo(target: Uint8Array, start: number): void {
    let at = start;
    for (const piece of this.pieces) {
      target.set(piece, at);
      at += piece.length;
    }
  }
}

/** Each method refuses a field that is missing or out of range. */
export class StateReader {
  private at = 0;
  /** Whether the state being read may end inside a byte. */
  mayHaveLastBits = false;

  constructor(private readonly source: Buffer) {}

  get isAtEnd(): boolean {
    return this.at === this.source.length;
  }

  bytes(length: number): Buffer {
    if (length > this.source.length - this.at) throw invalidState('a field runs past its end');
    return this.source.subarray(this.at, (this.at += length));
  }

  private static within(value: number, most: number): number {
    if (value > most) throw invalidState('a field is out of range');
    return value;
  }

  byte(most: number): number {
    return StateReader.within(this.bytes(1)[0], most);
  }

  lastBits(): number {
    return this.byte(this.mayHaveLastBits ? 7 : 0);
  }

  integer(most: number): number {
    return StateReader.within(Number(this.bytes(8).readBigUInt64LE()), most);
  }

  sized(): Buffer {
    return this.bytes(this.integer(this.source.length));
  }

  text(): string {
    return this.bytes(this.byte(255)).toString('latin1');
  }
}
