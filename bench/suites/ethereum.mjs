// The whole jobs of docs/ethereum.md. Most peers take seconds, so they run once.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { keccak_256 } from '@noble/hashes/sha3.js';
import * as openZeppelin from '@openzeppelin/merkle-tree';
import { MerkleTree } from 'merkletreejs';
import { checksumAddresses, keccak256Many } from 'sha3-native/ethereum';
import { StandardMerkleTree } from 'sha3-native/merkle';
import * as viem from 'viem';
import * as recipes from '../../test/ethereum/recipes.mjs';
import { AIRDROP, airdrop, timed } from '../airdrop.mjs';
import { median } from '../measure.mjs';
import { MiB } from '../support.mjs';

const ROWS = 200_000;
const ORIGINAL = '@openzeppelin/merkle-tree';

/**
 * The median of five runs, and the last result.
 * @template Result
 * @param {() => Result} work
 */
function typical(work) {
  const times = Array.from({ length: 4 }, () => timed(work).time);
  const { result, time } = timed(work);
  return { result, time: median([...times, time]) };
}

/** @param {import('../bench.mjs').Bench} bench */
export default async function (bench) {
  /** @type {(title: string, ours: () => unknown, peer: string, theirs: () => unknown, least?: number) => void} */
  function race(title, ours, peer, theirs, least) {
    if (!bench.wants(title)) return;
    const [our, their] = [typical(ours), timed(theirs)];
    if (!isDeepStrictEqual(our.result, their.result))
      throw new Error(`${title}: ours differs from ${peer}`);
    const ratio = their.time / our.time;
    bench.add({
      title,
      ours: `${Math.round(our.time)} ms`,
      peer,
      theirs: `${Math.round(their.time)} ms`,
      ratio,
      target: least === undefined ? '' : `${least}×`,
      met: least === undefined ? undefined : ratio >= least,
    });
  }

  const rows = airdrop(ROWS);
  const build = () => StandardMerkleTree.of(rows, AIRDROP);
  const buildTime = typical(build).time;

  for (const [form, values] of Object.entries({ index: [...rows.keys()], row: rows })) {
    const title = `Every proof of 200,000 rows, by ${form}`;
    if (!bench.wants(title)) continue;
    // A new tree each time, since one keeps the text of its nodes.
    const times = [0, 1, 2].map(() => {
      const tree = build();
      return timed(() => values.forEach((value) => tree.getProof(value))).time;
    });
    bench.limit(title, { value: median(times) / buildTime, unit: 'builds', most: 2 });
  }

  const large = '2,000,000 rows';
  if (bench.wants(large)) {
    const script = fileURLToPath(new URL('../airdrop.mjs', import.meta.url));
    // With the allocator's defaults, as a user has them.
    const env = {
      ...process.env,
      MALLOC_TRIM_THRESHOLD_: undefined,
      MALLOC_MMAP_THRESHOLD_: undefined,
    };
    const output = execFileSync(process.execPath, [script, String(10 * ROWS)], { env });
    const { time, peak } = JSON.parse(String(output));
    bench.limit(`${large}: \`of\``, {
      value: time / buildTime,
      unit: 'builds of 200,000',
      most: 15,
    });
    bench.limit(`${large}: peak memory, with the rows and every proof`, {
      value: peak / MiB,
      unit: 'MiB',
      most: 1536,
    });
  }

  race(
    '`StandardMerkleTree.of`, 200,000 × (address, uint256)',
    () => build().root,
    ORIGINAL,
    () => openZeppelin.StandardMerkleTree.of(rows, AIRDROP).root,
    40,
  );
  const dump = JSON.parse(JSON.stringify(build().dump()));
  race(
    '`StandardMerkleTree.load`, the same tree',
    () => StandardMerkleTree.load(dump).root,
    ORIGINAL,
    () => openZeppelin.StandardMerkleTree.load(dump).root,
    20,
  );
  const lists = rows.slice(0, 10_000).map(([to, amount], i) => [to, `Grant ${i}`, [amount, i]]);
  const types = ['address', 'string', 'uint256[]'];
  race(
    '`StandardMerkleTree.of`, 10,000 × (address, string, uint256[])',
    () => StandardMerkleTree.of(lists, types).root,
    ORIGINAL,
    () => openZeppelin.StandardMerkleTree.of(lists, types).root,
  );

  const addresses = rows.map(([address]) => /** @type {`0x${string}`} */ (address));
  race(
    '`checksumAddresses`, 200,000',
    () => checksumAddresses(addresses),
    'viem',
    () => addresses.map((address) => viem.checksumAddress(address)),
    15,
  );
  race(
    '`keccak256Many`, 200,000 addresses',
    () => keccak256Many(addresses),
    'viem',
    () => addresses.map((address) => viem.keccak256(address)),
  );

  const signatures = addresses.slice(0, 50_000).map((_, i) => `Event${i}(address,uint256)`);
  race(
    'Recipe: 50,000 event topics',
    () => recipes.eventTopics(signatures),
    'viem',
    () => signatures.map((signature) => viem.keccak256(viem.stringToBytes(signature))),
  );
  const holders = addresses.slice(0, 50_000);
  const slot = viem.pad('0x03');
  race(
    'Recipe: 50,000 mapping slots',
    () => recipes.mappingSlots(holders, 3),
    'viem',
    () => holders.map((holder) => viem.keccak256(viem.concatHex([viem.pad(holder), slot]))),
  );
  const from = viem.pad('0x01', { size: 20 });
  race(
    'Recipe: a CREATE2 search for four digits',
    () => recipes.findSalt(from, slot, '0x0000').salt,
    'viem',
    () => {
      for (let i = 0; ; i++) {
        const salt = viem.numberToHex(i, { size: 32 });
        if (viem.getCreate2Address({ from, salt, bytecodeHash: slot }).startsWith('0x0000'))
          return salt;
      }
    },
  );
  const leaves = keccak256Many(addresses);
  race(
    "Recipe: merkletreejs's root with `sortPairs`, 200,000 leaves",
    () => recipes.merkleTree(leaves, { sortPairs: true }).root,
    'merkletreejs with noble',
    () => new MerkleTree(leaves, keccak_256, { sortPairs: true }).getHexRoot(),
  );
}
