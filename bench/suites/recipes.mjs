// What the recipes of docs/recipes.md gain.
import { keccak_256 } from '@noble/hashes/sha3.js';
import { ethers } from 'ethers';
import { MerkleTree } from 'merkletreejs';
import { keccak256 } from 'sha3-native';
import { merkleRoot } from '../../examples/merkle.mjs';
import { cut, randomData } from '../support.mjs';

/** @param {import('../bench.mjs').Bench} bench */
export default async function (bench) {
  const message = randomData(64);
  /** @param {(data: Uint8Array) => Uint8Array} implementation */
  const ethersWith = (implementation) => () => {
    ethers.keccak256.register(implementation);
    return ethers.keccak256(message);
  };
  await bench.compare({
    title: '`ethers.keccak256` with ours registered, 64 B',
    ours: ethersWith(keccak256),
    peers: { 'its own': ethersWith(ethers.keccak256._) },
  });

  const packed = randomData(32 * 2 ** 14);
  const leaves = cut(packed, 32);
  await bench.compare({
    title: 'Merkle root of 16,384 leaves with `hashMany`',
    ours: () => merkleRoot(packed),
    peers: { 'merkletreejs with noble': () => new MerkleTree(leaves, keccak_256).getRoot() },
  });
}
