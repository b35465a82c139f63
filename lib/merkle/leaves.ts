// How each kind of tree turns its values into leaves.
import { hashEach, hashPacked } from '../ethereum/batch.js';
import { keccak256 } from '../ethereum/keccak256.js';
import { withWriter, type Writer } from '../ethereum/writer.js';
import { writeExactly } from './abi/bytes.js';
import { type Coder, Refusal } from './abi/coder.js';
import { rowCoder } from './abi/types.js';
import { NODE, toArray } from './node.js';

export interface LeafHasher {
  /** How many cells each value has, or 0 if values are not rows. */
  readonly columns: number;
  /** `row` is the value's index in its list, if it has one, for errors. */
  one(value: unknown, row?: number): Uint8Array;
  /** The leaves, back to back. */
  all(values: readonly unknown[]): Uint8Array;
}

const nameRow = (row: number | undefined): string =>
  row === undefined ? 'The leaf' : `The value at row ${row}`;

/** The leaf of a row is the hash of the hash of its ABI encoding. */
export class RowHasher implements LeafHasher {
  readonly types: string[];
  private readonly coder: Coder;

  constructor(leafEncoding: unknown) {
    this.types = toArray(leafEncoding, 'leafEncoding') as string[];
    this.coder = rowCoder(this.types);
  }

  get columns(): number {
    return this.types.length;
  }

  one(value: unknown, row?: number): Uint8Array {
    return withWriter((writer) => {
      this.encode(writer, value, row);
      return keccak256(keccak256(writer.bytes.subarray(0, writer.length)));
    });
  }

  all(values: readonly unknown[]): Uint8Array {
    const inner = hashEach(values.length, (writer, row) => {
      this.encode(writer, values[row], row);
    });
    const leaves = new Uint8Array(inner.length);
    hashPacked(inner, NODE, leaves);
    return leaves;
  }

  private encode(writer: Writer, value: unknown, row: number | undefined): void {
    try {
      this.coder.write(writer, writer.reserve(this.coder.size ?? 0), value);
    } catch (error) {
      throw this.explain(error, row);
    }
  }

  private explain(error: unknown, row: number | undefined): unknown {
    return Refusal.explain(error, ([column, ...inner]: readonly (number | undefined)[]) => {
      if (column === undefined) return nameRow(row);
      const element = inner.length > 0 ? `, element [${inner.join('][')}]` : '';
      return `${nameRow(row)}, column ${column} (${this.types[column]})${element},`;
    });
  }
}

function writeLeaf(target: Uint8Array, at: number, value: unknown, row?: number): void {
  try {
    writeExactly(NODE, target, at, value);
  } catch (error) {
    throw Refusal.explain(error, nameRow.bind(undefined, row));
  }
}

/** A value of 32 bytes is its own leaf. */
export const asTheyAre: LeafHasher = {
  columns: 0,
  one(value, row) {
    const leaf = new Uint8Array(NODE);
    writeLeaf(leaf, 0, value, row);
    return leaf;
  },
  all(values) {
    const leaves = new Uint8Array(NODE * values.length);
    for (let row = 0; row < values.length; row++) writeLeaf(leaves, NODE * row, values[row], row);
    return leaves;
  },
};
