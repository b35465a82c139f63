import { type Bytes, copyInto } from './arguments.js';
import { badArgument, fault } from './errors.js';
import type { Header } from './structure.js';

const MOST_BYTES = 32;
const MOST_ARCS = 16;
/** For `largeOid`. They leave room for a UUID's 128 bits, and keep decimal text cheap to make. */
const MOST_BYTES_AN_ARC = 32;
const MOST_LARGE_BYTES = 4096;

/** The value of an OBJECT IDENTIFIER. */
export class Oid<Arc extends number | bigint = number> {
  readonly arcs: readonly Arc[];
  readonly #header: Header;

  /** @internal */
  constructor(header: Header, arcs: readonly Arc[]) {
    this.#header = header;
    this.arcs = arcs;
  }

  /**
   * Keeps Vue from wrapping it in a Proxy, which has no private fields.
   * @internal
   */
  get __v_skip(): boolean {
    return true;
  }

  /** The encoded contents, as a view on the input. */
  get contents(): Buffer {
    return this.#header.view(this.#header.contents);
  }

  /** Compares with another identifier, or with dotted decimal. */
  equals(other: Oid<number | bigint> | string): boolean {
    if (typeof other === 'string') return this.toString() === other;
    if (!(#header in Object(other))) throw badArgument('other must be an Oid or a string');
    return this.contents.equals(other.contents);
  }

  /** Dotted decimal. */
  toString(): string {
    return this.arcs.join('.');
  }

  /** Dotted decimal. */
  toJSON(): string {
    return this.toString();
  }

  /** Writes dotted decimal, with no terminator, and returns its length. */
  textInto(target: Bytes): number {
    return copyInto(target, Buffer.from(this.toString()), this.#header.start);
  }
}

function checkEncoding({ input, contents, end }: Header): void {
  if (contents === end) throw fault('INVALID_LENGTH', contents, 'The OBJECT IDENTIFIER is empty');
  for (let at = contents; at < end; at++) {
    if (input[at] === 0x80 && (at === contents || input[at - 1] < 0x80))
      throw fault('INVALID_ENCODING', at, 'An arc is not in its shortest form');
  }
  if (input[end - 1] >= 0x80)
    throw fault('INVALID_ENCODING', end - 1, 'The last arc is unfinished');
}

function tooLarge(offset: number, excess: string): Error {
  return fault('OUT_OF_RANGE', offset, `The OBJECT IDENTIFIER has ${excess}`);
}

export function readOid(header: Header): Oid {
  checkEncoding(header);
  const { input, contents, end } = header;
  const hint = '. largeOid() reads it';
  if (end - contents > MOST_BYTES) throw tooLarge(contents, `over ${MOST_BYTES} bytes${hint}`);
  const arcs = [0];
  for (let at = contents, value = 0; at < end; at++) {
    value = value * 128 + (input[at] & 0x7f);
    if (value >= 2 ** 32) throw tooLarge(at, `an arc of over 32 bits${hint}`);
    if (input[at] >= 0x80) continue;
    arcs.push(value);
    value = 0;
  }
  if (arcs.length > MOST_ARCS) throw tooLarge(contents, `over ${MOST_ARCS} arcs${hint}`);
  arcs[0] = Math.min(Math.floor(arcs[1] / 40), 2);
  arcs[1] -= 40 * arcs[0];
  return new Oid(header, arcs);
}

export function readLargeOid(header: Header): Oid<bigint> {
  checkEncoding(header);
  const { input, contents, end } = header;
  if (end - contents > MOST_LARGE_BYTES) throw tooLarge(contents, `over ${MOST_LARGE_BYTES} bytes`);
  const arcs = [0n];
  for (let at = contents, start = at, value = 0n; at < end; at++) {
    if (at - start === MOST_BYTES_AN_ARC)
      throw tooLarge(start, `an arc of over ${7 * MOST_BYTES_AN_ARC} bits`);
    value = (value << 7n) | BigInt(input[at] & 0x7f);
    if (input[at] >= 0x80) continue;
    arcs.push(value);
    value = 0n;
    start = at + 1;
  }
  arcs[0] = arcs[1] < 80n ? arcs[1] / 40n : 2n;
  arcs[1] -= 40n * arcs[0];
  return new Oid(header, arcs);
}
