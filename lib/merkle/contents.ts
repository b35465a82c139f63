// Makes all that a tree holds, from values or from a dump.
import { quote, Sha3Error, toOptions, wrongType } from '../core/extend.js';
import { readHex } from '../ethereum/hex.js';
import { Heap } from './heap.js';
import type { LeafHasher } from './leaves.js';
import { compareNodes, NODE, toArray } from './node.js';
import type { NodeHash } from './types.js';
import { Values } from './values.js';

export interface Contents<T> {
  readonly values: Values<T>;
  /** For each value, the index of its leaf in the heap. */
  readonly places: Uint32Array;
  readonly heap: Heap;
  readonly nodeHash: NodeHash | undefined;
}

export function build<T>(
  list: readonly T[],
  hasher: LeafHasher,
  options: unknown,
  nodeHash?: NodeHash,
): Contents<T> {
  const sortLeaves = Boolean(toOptions(options).sortLeaves ?? true);
  const values = new Values(toArray(list, 'values') as T[], hasher);
  const count = values.list.length;
  const order = sortLeaves ? values.sorted.order : undefined;
  const places = new Uint32Array(count);
  // The first leaf is the last node.
  for (let rank = 0; rank < count; rank++) places[order?.[rank] ?? rank] = 2 * count - 2 - rank;
  return { values, places, heap: new Heap(values.leaves, places, nodeHash), nodeHash };
}

type Fields = Readonly<Record<string, unknown>>;

export const invalidDump = (flaw: string): Sha3Error =>
  new Sha3Error('ERR_SHA3_INVALID_TREE', `The dump cannot be loaded: ${flaw}`);

export function openDump(data: unknown, expected: string): Fields {
  if (typeof data !== 'object' || data === null)
    throw wrongType('The dump', 'an object, as from JSON.parse', data);
  const { format } = data as Fields;
  if (format === expected) return data as Fields;
  const found = typeof format === 'string' ? quote(format) : 'missing';
  throw invalidDump(`its format is ${found}, and this class reads "${expected}"`);
}

/** Every leaf must have one value, or the list would hide a claim that the root allows. */
function readEntries(entries: readonly unknown[], size: number): [unknown[], Uint32Array] {
  const count = entries.length;
  if (size !== 2 * count - 1)
    throw invalidDump(`it has ${size} nodes for ${count} values, and n values have 2n - 1`);
  const list = new Array<unknown>(count);
  const places = new Uint32Array(count);
  const isTaken = new Uint8Array(size);
  for (let row = 0; row < count; row++) {
    const { value, treeIndex } = (entries[row] ?? {}) as Fields;
    const place = Number.isInteger(treeIndex) ? (treeIndex as number) : -1;
    if (place < count - 1 || place >= size)
      throw invalidDump(`the treeIndex of row ${row} must be from ${count - 1} to ${size - 1}`);
    if (isTaken[place] === 1)
      throw invalidDump(`rows ${places.indexOf(place)} and ${row} have the same treeIndex`);
    isTaken[place] = 1;
    places[row] = place;
    list[row] = value;
  }
  return [list, places];
}

/** From the leaves up, so that the first difference is the cause of any others. */
function checkNodes(texts: readonly unknown[], heap: Heap, places: Uint32Array): void {
  const node = new Uint8Array(NODE);
  for (let index = heap.size - 1; index >= 0; index--) {
    const text = texts[index];
    const isNode =
      typeof text === 'string' &&
      text.length === (text.startsWith('0x') ? 2 : 0) + 2 * NODE &&
      readHex(text, text.length - 2 * NODE, node, 0);
    if (!isNode) throw invalidDump(`node ${index} is not 32 bytes in hex`);
    if (compareNodes(node, 0, heap.nodes, index) === 0) continue;
    const row = places.indexOf(index);
    throw invalidDump(
      row < 0
        ? `node ${index} is not the hash of its children`
        : `node ${index} is not the leaf of the value at row ${row}`,
    );
  }
}

/** Builds the tree again from the dump's values, and takes nothing else on trust. */
export function load<T>(dump: Fields, hasher: LeafHasher, nodeHash?: NodeHash): Contents<T> {
  const { tree, values: entries } = dump;
  if (!Array.isArray(tree) || !Array.isArray(entries))
    throw invalidDump('its tree and its values must be arrays');
  const [list, places] = readEntries(entries, tree.length);
  const values = new Values(list as T[], hasher);
  const heap = new Heap(values.leaves, places, nodeHash);
  checkNodes(tree, heap, places);
  return { values, places, heap, nodeHash };
}
