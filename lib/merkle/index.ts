// `sha3-native/merkle`: stands in for @openzeppelin/merkle-tree 1.0.
export { SimpleMerkleTree } from './simple.js';
export { StandardMerkleTree } from './standard.js';
export type { MerkleTree } from './tree.js';
export type {
  BytesLike,
  HexString,
  MerkleTreeData,
  MerkleTreeOptions,
  MultiProof,
  NodeHash,
  SimpleMerkleTreeData,
  SimpleMerkleTreeOptions,
  StandardMerkleTreeData,
} from './types.js';
