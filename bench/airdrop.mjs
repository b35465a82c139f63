// Rows of an airdrop. As a program, builds a tree of that many and prints what it took.
import { fileURLToPath } from 'node:url';
import { StandardMerkleTree } from 'sha3-native/merkle';
import { randomData } from './support.mjs';

export const AIRDROP = ['address', 'uint256'];

/**
 * Strings, as from a JSON file.
 * @param {number} count
 * @returns {string[][]}
 */
export function airdrop(count) {
  const rows = [];
  while (rows.length < count) {
    const data = randomData(28 * Math.min(count - rows.length, 1000));
    const some = Array.from({ length: data.length / 28 }, (_, i) => [
      `0x${data.toString('hex', 28 * i, 28 * i + 20)}`,
      String(1000n * data.readBigUInt64BE(28 * i + 20)),
    ]);
    rows.push(...JSON.parse(JSON.stringify(some)));
  }
  return rows;
}

/**
 * One run, in milliseconds.
 * @template Result
 * @param {() => Result} work
 */
export function timed(work) {
  const start = performance.now();
  const result = work();
  return { result, time: performance.now() - start };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const rows = airdrop(Number(process.argv[2]));
  const { result: tree, time } = timed(() => StandardMerkleTree.of(rows, AIRDROP));
  for (const [index] of tree.entries()) tree.getProof(index);
  const [last] = rows.slice(-1);
  if (!tree.verify(last, tree.getProof(last))) throw new Error('The last proof does not verify');
  console.log(JSON.stringify({ time, peak: 1024 * process.resourceUsage().maxRSS }));
}
