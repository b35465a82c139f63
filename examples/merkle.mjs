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

/**
 * The root that @openzeppelin/merkle-tree gives for one or more 32-byte leaves that lie back to back.
 * Its tree is a heap, with the sorted leaves at the end in reverse, and each pair is sorted too.
 * @param {Buffer} leaves
 */
export function sortedPairRoot(leaves) {
  const count = leaves.length / 32;
  /** @type {(nodes: Buffer, a: number, b: number) => number} */
  const compare = (nodes, a, b) =>
    nodes.readUInt32BE(32 * a) - nodes.readUInt32BE(32 * b) ||
    nodes.compare(nodes, 32 * b, 32 * b + 32, 32 * a, 32 * a + 32);
  const heap = Buffer.alloc(32 * (2 * count - 1));
  Array.from({ length: count }, (_, i) => i)
    .sort((a, b) => compare(leaves, b, a))
    .forEach((leaf, i) => leaves.copy(heap, 32 * (count - 1 + i), 32 * leaf, 32 * leaf + 32));

  // Each turn makes the nodes from `first` to before `end`, whose children are all known.
  for (let end = count - 1, first; end > 0; end = first) {
    first = end >> 1;
    const pairs = heap.subarray(32 * (2 * first + 1), 32 * (2 * end + 1));
    const words = new Int32Array(pairs.buffer, pairs.byteOffset, pairs.length / 4);
    for (let left = 0; left < pairs.length / 32; left += 2) {
      if (compare(pairs, left, left + 1) <= 0) continue;
      for (let i = 8 * left; i < 8 * left + 8; i++)
        [words[i], words[i + 8]] = [words[i + 8], words[i]];
    }
    hashMany('keccak-256', { data: pairs, size: 64 }).copy(heap, 32 * first);
  }
  return heap.subarray(0, 32);
}
