import { hashMany } from 'sha3-native';

/**
 * The Keccak-256 Merkle root of 32-byte leaves that lie back to back, a level to each call. An odd
 * last node moves up as it is, which is merkletreejs's default.
 * @param {Buffer} leaves
 */
export function merkleRoot(leaves) {
  let level = leaves;
  while (level.length > 32) {
    const paired = level.length - (level.length % 64);
    const parents = hashMany('keccak-256', { data: level.subarray(0, paired), size: 64 });
    level = paired === level.length ? parents : Buffer.concat([parents, level.subarray(paired)]);
  }
  return level;
}
