import { keccak_256 } from '@noble/hashes/sha3.js';
import { AbiCoder, getCreate2Address, id, keccak256, toBeHex } from 'ethers';
import { MerkleTree } from 'merkletreejs';
import { expect, test } from 'vitest';
import { hex, noise } from '../support/bytes.mjs';
import { eventTopics, findSalt, mappingSlots, merkleTree } from './recipes.mjs';

const hexOf = (length, seed) => `0x${hex(noise(length, seed))}`;

test('event topics', () => {
  const signatures = ['Paused()', `Long(${'uint256,'.repeat(20)}(bool,bytes)[])`];
  expect(eventTopics(signatures)).toEqual(signatures.map((signature) => id(signature)));
});

test.each([
  ['address', [hexOf(20, 1), toBeHex(1, 20)]],
  ['uint256', [0, '12', 2n ** 256n - 1n]],
])('the slots of a mapping from %s', (type, keys) => {
  for (const slot of [0, 51, hexOf(32)]) {
    const slotOf = (key) => keccak256(new AbiCoder().encode([type, 'uint256'], [key, slot]));
    expect(mappingSlots(keys, slot)).toEqual(keys.map(slotOf));
  }
  expect(() => mappingSlots([-1], 0)).toThrow();
});

test('a CREATE2 search finds the first salt', () => {
  const [deployer, codeHash] = [hexOf(20), hexOf(32)];
  const addressOf = (salt) => getCreate2Address(deployer, salt, codeHash).toLowerCase();
  for (const prefix of ['0x0', '0xFfF', '0x00000']) {
    const { salt, address } = findSalt(deployer, codeHash, prefix);
    expect(address).toBe(addressOf(salt));
    expect(address.slice(0, prefix.length)).toBe(prefix.toLowerCase());
  }
  const salts = Array.from({ length: 200 }, (_, i) => toBeHex(i, 32));
  expect(findSalt(deployer, codeHash, '0xa').salt).toBe(
    salts.find((salt) => addressOf(salt).startsWith('0xa')),
  );
  expect(() => findSalt(deployer.slice(0, -2), codeHash, '0xa')).toThrow();
});

test.each([false, true])("merkletreejs's root and proofs, with sortPairs: %s", (sortPairs) => {
  for (const count of [1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 13, 70]) {
    const leaves = Array.from({ length: count }, (_, i) => hexOf(32, i % 60));
    leaves[0] = `0x${leaves[0].slice(2).toUpperCase()}`;
    const theirs = new MerkleTree(leaves, keccak_256, { sortPairs });
    const ours = merkleTree(leaves, { sortPairs });
    expect(ours.root).toBe(theirs.getHexRoot());
    expect(leaves.map((_, i) => ours.getProof(i))).toEqual(
      leaves.map((leaf, i) => theirs.getHexProof(leaf, i)),
    );
    expect(() => ours.getProof(count)).toThrow('no such leaf');
  }
});

test.each([[[]], [[hexOf(20)]], [[hexOf(40)]], [[hexOf(32), hexOf(8)]]])(
  'the leaves %j have no root',
  (leaves) => expect(() => merkleTree(leaves)).toThrow(),
);
