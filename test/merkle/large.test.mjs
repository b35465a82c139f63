import * as theirs from '@openzeppelin/merkle-tree';
import { keccak_256 } from '@noble/hashes/sha3.js';
import * as ours from 'sha3-native/merkle';
import { expect, test } from 'vitest';
import { hex } from '../support/bytes.mjs';
import { AIRDROP, airdrop } from './support.mjs';

const TYPES = [...AIRDROP, 'string'];

/** The original's encoder would take seconds. */
function leafOf([address, amount, text]) {
  const words = [address, amount, 96, text.length].map((n) =>
    BigInt(n).toString(16).padStart(64, '0'),
  );
  const tail = hex(text).padEnd(64 * Math.ceil(text.length / 32), '0');
  return keccak_256(keccak_256(Buffer.from(words.join('') + tail, 'hex')));
}

test('a tree that takes several calls of the kernels at each step', () => {
  const rows = airdrop(2600).map((row, i) => [...row, 'x'.repeat(i === 1500 ? 300_000 : i % 70)]);
  expect(`0x${hex(leafOf(rows[9]))}`).toBe(theirs.StandardMerkleTree.of([rows[9]], TYPES).root);
  const their = theirs.SimpleMerkleTree.of(rows.map(leafOf));
  const our = ours.StandardMerkleTree.of(rows, TYPES);
  expect(our.dump().tree).toEqual(their.dump().tree);
  expect(rows.map((row) => our.leafLookup(row))).toEqual([...rows.keys()]);
  for (const index of [0, 1023, 1024, 1500, 2599])
    expect(our.getProof(index)).toEqual(their.getProof(index));
});
