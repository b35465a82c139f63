// The public types, under the names that @openzeppelin/merkle-tree gives them.

export type HexString = string;

/** A node: hex with or without `0x`, or its bytes. */
export type BytesLike = readonly number[] | Uint8Array | string;

/** Makes a parent from two nodes. For proofs to hold, their order must not matter to it. */
export type NodeHash = (left: BytesLike, right: BytesLike) => HexString;

/** The values of one leaf, one for each type of the tree's `leafEncoding`. */
// With `unknown`, code that reads the rows of a loaded tree would need more than a change of import.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Row = any[];

export interface MerkleTreeOptions {
  /** Whether leaves are ordered by their hashes, as multiproofs on chain need. True by default. */
  sortLeaves?: boolean | undefined;
}

export interface SimpleMerkleTreeOptions extends MerkleTreeOptions {
  /** Replaces Keccak-256 of the sorted pair. It is given `0x…` strings. */
  nodeHash?: NodeHash | undefined;
}

export interface MultiProof<Node, Leaf = Node> {
  /** In the order that the proof needs, which may not be the order that was asked for. */
  leaves: Leaf[];
  proof: Node[];
  proofFlags: boolean[];
}

export interface MerkleTreeData<T> {
  format: string;
  tree: HexString[];
  values: { value: T; treeIndex: number }[];
}

export interface StandardMerkleTreeData<T extends Row> extends MerkleTreeData<T> {
  format: 'standard-v1';
  leafEncoding: string[];
}

export interface SimpleMerkleTreeData extends MerkleTreeData<HexString> {
  format: 'simple-v1';
  hash?: 'custom';
}
