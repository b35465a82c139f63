import { keccak_256 } from '@noble/hashes/sha3.js';
import { ethers } from 'ethers';
import { MerkleTree } from 'merkletreejs';
import { keccak256 } from 'sha3-native';
import { expect, test, vi } from 'vitest';
import { merkleRoot } from '../examples/merkle.mjs';
import { hex, noise } from './support/bytes.mjs';

test('ethers gives the same results with our keccak256 registered', () => {
  const wallet = () => new ethers.Wallet(`0x${hex(noise(32))}`);
  const results = () => [
    ethers.id('transfer(address,uint256)'),
    ethers.namehash('example.eth'),
    wallet().address,
    wallet().signMessageSync('hello'),
  ];
  const before = results();
  const ours = vi.fn(keccak256);
  ethers.keccak256.register(ours);
  expect(results()).toEqual(before);
  expect(ours).toHaveBeenCalled();
  expect(before[0]).toMatch(/^0xa9059cbb/);
});

test.each([1, 2, 3, 7, 8, 1001])(
  'a Merkle tree of %i leaves has the root that merkletreejs gives',
  (count) => {
    const leaves = Array.from({ length: count }, (_, i) => noise(32, i));
    expect(hex(merkleRoot(Buffer.concat(leaves)))).toBe(
      hex(new MerkleTree(leaves, keccak_256).getRoot()),
    );
  },
);
