// A tree's values and their leaves. The values stay the caller's own objects, who can change them.
import { rangeError, Sha3Error, wrongValue } from '../core/extend.js';
import type { LeafHasher } from './leaves.js';
import { compareNodes, nodeAt, toHex } from './node.js';
import { SortedLeaves } from './sorted-leaves.js';

/** Stands for a cell that is an object, and so can change while it stays the same cell. */
const MUTABLE = Symbol();

/** The cells of all rows, which are equally long. Comparing them is far cheaper than hashing again. */
function cellsOf(values: readonly unknown[], width: number): unknown[] {
  const cells = new Array<unknown>(values.length * width);
  for (let row = 0; row < values.length; row++) {
    for (let column = 0; column < width; column++) {
      const cell = (values[row] as unknown[])[column];
      cells[row * width + column] = typeof cell === 'object' ? MUTABLE : cell;
    }
  }
  return cells;
}

/**
 * Most lookups are a loop over a tree's own values, whose leaves are known. This guesses the next
 * one. It is no field, because a framework that watches the tree would take a lookup for a change.
 */
let next = 0;

export class Values<T> {
  /** The leaf of each value, back to back. */
  readonly leaves: Uint8Array;
  private readonly width: number;
  private readonly cells: unknown[];
  private sortedLeaves: SortedLeaves | undefined;

  /** @param list - An array that nobody else has. */
  constructor(
    readonly list: readonly T[],
    readonly hasher: LeafHasher,
  ) {
    if (list.length === 0) throw wrongValue('A tree needs at least one value');
    this.leaves = hasher.all(list);
    this.width = hasher.columns;
    this.cells = cellsOf(list, this.width);
  }

  get sorted(): SortedLeaves {
    return (this.sortedLeaves ??= new SortedLeaves(this.leaves));
  }

  checkIndex(index: number): number {
    const { length } = this.list;
    if (Number.isInteger(index) && index >= 0 && index < length) return index;
    throw rangeError(`The index of a value must be from 0 to ${length - 1}, not ${index}`);
  }

  /** The index of the last value that has the same leaf. */
  indexOf(value: unknown): number {
    const isNext = next < this.list.length && value === this.list[next] && this.hasSameCells(next);
    const leaf = isNext ? nodeAt(this.leaves, next) : this.hasher.one(value);
    const index = this.sorted.find(leaf);
    if (index === undefined)
      throw new Sha3Error('ERR_SHA3_LEAF_NOT_FOUND', `The tree has no leaf ${toHex(leaf)}`);
    next = index + 1;
    return index;
  }

  checkUnchanged(index: number): void {
    if (this.hasSameCells(index)) return;
    let cause;
    try {
      if (compareNodes(this.hasher.one(this.list[index], index), 0, this.leaves, index) === 0)
        return;
    } catch (error) {
      cause = { cause: error };
    }
    throw new Sha3Error(
      'ERR_SHA3_INPUT_CHANGED',
      `The value at row ${index} was changed after the tree was built. Undo that, or build a new tree.`,
      cause,
    );
  }

  private hasSameCells(index: number): boolean {
    const { cells, width } = this;
    const row = this.list[index];
    if (typeof row === 'string') return true;
    if (width === 0 || (row as unknown[]).length !== width) return false;
    for (let column = 0; column < width; column++)
      if ((row as unknown[])[column] !== cells[index * width + column]) return false;
    return true;
  }
}
