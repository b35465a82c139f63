import { build, invalidDump, load, openDump } from './contents.js';
import { RowHasher } from './leaves.js';
import { checkMultiProof, checkProof } from './proofs.js';
import { MerkleTree } from './tree.js';
import type {
  BytesLike,
  MerkleTreeOptions,
  MultiProof,
  Row,
  StandardMerkleTreeData,
} from './types.js';

/** A tree of rows, whose leaves are `keccak256(bytes.concat(keccak256(abi.encode(...))))`. */
export class StandardMerkleTree<T extends Row> extends MerkleTree<T> {
  protected constructor(
    contents: unknown,
    protected readonly leafEncoding: string[],
  ) {
    super(contents);
  }

  /** @param leafEncoding - The Solidity type of each column, such as `['address', 'uint256']`. */
  static of<T extends Row>(
    values: readonly T[],
    leafEncoding: readonly string[],
    options?: MerkleTreeOptions,
  ): StandardMerkleTree<T> {
    const hasher = new RowHasher(leafEncoding);
    return new StandardMerkleTree(build(values, hasher, options), hasher.types);
  }

  /** Checks every node, value and index of a dump. Compare the root with one that you trust. */
  static load<T extends Row>(data: StandardMerkleTreeData<T>): StandardMerkleTree<T> {
    const dump = openDump(data, 'standard-v1');
    if (dump.leafEncoding === undefined) throw invalidDump('it has no leafEncoding');
    const hasher = new RowHasher(dump.leafEncoding);
    return new StandardMerkleTree(load(dump, hasher), hasher.types);
  }

  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- callers may give it
  static verify<T extends Row>(
    root: BytesLike,
    leafEncoding: readonly string[],
    leaf: T,
    proof: readonly BytesLike[],
  ): boolean {
    return checkProof(root, new RowHasher(leafEncoding).one(leaf), proof, undefined);
  }

  static verifyMultiProof<T extends Row>(
    root: BytesLike,
    leafEncoding: readonly string[],
    multiproof: MultiProof<BytesLike, T>,
  ): boolean {
    const hasher = new RowHasher(leafEncoding);
    return checkMultiProof(root, multiproof, (leaf, row) => hasher.one(leaf, row), undefined);
  }

  dump(): StandardMerkleTreeData<T> {
    return {
      format: 'standard-v1',
      leafEncoding: [...this.leafEncoding],
      ...this.dumpWith((row) => row),
    };
  }
}
