import { wrongValue } from '../core/extend.js';
import { digestsToHex } from '../ethereum/text.js';
import type { Contents } from './contents.js';
import { nodeAt, toArray, toHex } from './node.js';
import { checkMultiProof, checkProof } from './proofs.js';
import type { BytesLike, HexString, MerkleTreeData, MultiProof } from './types.js';

const unprovable = (): TypeError =>
  wrongValue('The proof does not verify: nodeHash must give one result for (a, b) and (b, a)');

/** What both kinds of tree can do. Where a method takes a value, a number is a value's index. */
export abstract class MerkleTree<T> {
  // Not `#private`, which a Proxy such as Vue's cannot reach.
  /** @internal */
  protected readonly contents: Contents<T>;
  private dumped: MerkleTreeData<T> | undefined;

  /** The leaf of a value, which need not be in the tree. */
  readonly leafHash: (leaf: T) => HexString;

  protected constructor(contents: unknown) {
    this.contents = contents as Contents<T>;
    const { hasher } = this.contents.values;
    this.leafHash = (leaf) => toHex(hasher.one(leaf));
  }

  // @openzeppelin/merkle-tree has these two as protected fields, and JavaScript programs read them.
  protected get tree(): HexString[] {
    return (this.dumped ??= this.dump()).tree;
  }

  protected get values(): MerkleTreeData<T>['values'] {
    return (this.dumped ??= this.dump()).values;
  }

  get root(): HexString {
    return this.contents.heap.root;
  }

  /** How many values there are. */
  get length(): number {
    return this.contents.places.length;
  }

  /** The value at an index of the array that the tree was built from, as `Array.prototype.at`. */
  at(index: number): T | undefined {
    return this.contents.values.list.at(index);
  }

  /** Each value with its index, in the order that they were given. */
  entries(): Iterable<[number, T]> {
    return this.contents.values.list.entries();
  }

  /** All that `load` needs, ready for `JSON.stringify` if the values are. */
  abstract dump(): MerkleTreeData<T>;

  /** The nodes as a drawing, for debugging. */
  render(): string {
    return this.contents.heap.render();
  }

  /** Throws if a value has been changed since the tree was built or loaded. */
  validate(): void {
    for (let index = 0; index < this.length; index++) this.contents.values.checkUnchanged(index);
  }

  /** The index of a value: the last, if it is there twice. Throws if it is not in the tree. */
  leafLookup(leaf: T): number {
    return this.contents.values.indexOf(leaf);
  }

  getProof(leaf: number | T): HexString[] {
    const { heap, nodeHash, places } = this.contents;
    const index = this.indexToProve(leaf);
    const proof = heap.proofOf(places[index]);
    if (nodeHash !== undefined && !this.verify(index, proof)) throw unprovable();
    return proof;
  }

  /** One proof for several values. Pass its `leaves` on in the order that they have here. */
  getMultiProof(leaves: readonly (number | T)[]): MultiProof<HexString, T> {
    const { heap, nodeHash, places, values } = this.contents;
    const indices = toArray(leaves, 'leaves')
      .map((leaf) => this.indexToProve(leaf))
      .sort((a, b) => places[b] - places[a]);
    const twice = indices.find((index, i) => index === indices[i + 1]);
    if (twice !== undefined) throw wrongValue(`leaves has the value at row ${twice} twice`);
    const multiproof = {
      // Of values with one leaf, @openzeppelin/merkle-tree gives the last.
      leaves: indices.map((index) => {
        const last = values.sorted.find(nodeAt(values.leaves, index)) ?? index;
        if (last !== index) values.checkUnchanged(last);
        return values.list[last];
      }),
      ...heap.multiProofOf(indices.map((index) => places[index])),
    };
    if (nodeHash !== undefined && !this.verifyMultiProof(multiproof)) throw unprovable();
    return multiproof;
  }

  verify(leaf: number | T, proof: readonly BytesLike[]): boolean {
    return checkProof(this.root, this.hashOf(leaf), proof, this.contents.nodeHash);
  }

  verifyMultiProof(multiproof: MultiProof<BytesLike, number | T>): boolean {
    const hashOf = this.hashOf.bind(this);
    return checkMultiProof(this.root, multiproof, hashOf, this.contents.nodeHash);
  }

  /** The part of a dump that both kinds have. It never gives one that `load` would refuse. */
  protected dumpWith<Dumped>(spell: (value: T) => Dumped): Omit<MerkleTreeData<Dumped>, 'format'> {
    const { heap, places, values } = this.contents;
    this.validate();
    return {
      tree: digestsToHex(heap.nodes),
      values: values.list.map((value, index) => ({
        value: spell(value),
        treeIndex: places[index],
      })),
    };
  }

  private indexToProve(leaf: unknown): number {
    const { values } = this.contents;
    const index = typeof leaf === 'number' ? values.checkIndex(leaf) : values.indexOf(leaf);
    values.checkUnchanged(index);
    return index;
  }

  private hashOf(leaf: unknown, row?: number): Uint8Array {
    const { values } = this.contents;
    const value = typeof leaf === 'number' ? values.list[values.checkIndex(leaf)] : leaf;
    return values.hasher.one(value, row);
  }
}
