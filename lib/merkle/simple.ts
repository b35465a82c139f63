import { toOptions } from '../core/extend.js';
import { build, invalidDump, load, openDump } from './contents.js';
import { asTheyAre } from './leaves.js';
import { toNode, toNodeHash } from './node.js';
import { checkMultiProof, checkProof } from './proofs.js';
import { MerkleTree } from './tree.js';
import type {
  BytesLike,
  MultiProof,
  NodeHash,
  SimpleMerkleTreeData,
  SimpleMerkleTreeOptions,
} from './types.js';

/** A tree whose values are its leaves, of 32 bytes each. */
export class SimpleMerkleTree extends MerkleTree<BytesLike> {
  static of(values: readonly BytesLike[], options?: SimpleMerkleTreeOptions): SimpleMerkleTree {
    const nodeHash = toNodeHash(toOptions(options).nodeHash);
    return new SimpleMerkleTree(build(values, asTheyAre, options, nodeHash));
  }

  /** Checks every node, value and index of a dump. Compare the root with one that you trust. */
  static load(data: SimpleMerkleTreeData, nodeHash?: NodeHash): SimpleMerkleTree {
    const dump = openDump(data, 'simple-v1');
    const custom = toNodeHash(nodeHash);
    if (dump.hash === 'custom' && custom === undefined)
      throw invalidDump('it was built with a nodeHash, so pass that as the second argument');
    if (dump.hash !== 'custom' && custom !== undefined)
      throw invalidDump('it was built with no nodeHash, but one was passed');
    return new SimpleMerkleTree(load(dump, asTheyAre, custom));
  }

  static verify(
    root: BytesLike,
    leaf: BytesLike,
    proof: readonly BytesLike[],
    nodeHash?: NodeHash,
  ): boolean {
    return checkProof(root, asTheyAre.one(leaf), proof, toNodeHash(nodeHash));
  }

  static verifyMultiProof(
    root: BytesLike,
    multiproof: MultiProof<BytesLike>,
    nodeHash?: NodeHash,
  ): boolean {
    const toLeaf = (leaf: unknown, index: number): Uint8Array => toNode(leaf, `leaves[${index}]`);
    return checkMultiProof(root, multiproof, toLeaf, toNodeHash(nodeHash));
  }

  dump(): SimpleMerkleTreeData {
    return {
      format: 'simple-v1',
      ...this.dumpWith((value) =>
        typeof value === 'string' ? value.replace('X', 'x') : this.leafHash(value),
      ),
      ...(this.contents.nodeHash && { hash: 'custom' }),
    };
  }
}
