// SHA3-256 to hex at every size, beside every peer. bench/chart.mjs draws these results.
import crypto from 'node:crypto';
import { createRequire } from 'node:module';
import { sha3_256 as noble } from '@noble/hashes/sha3.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { createSHA3 } from 'hash-wasm';
import jsSha3 from 'js-sha3';
import { sha3_256 } from 'sha3-native';
import { KiB, MiB, randomData } from '../support.mjs';

/** @type {(algorithm: string) => crypto.Hash} */
const createKeccakHash = createRequire(import.meta.url)('keccak');

const SIZES = {
  '32 B': 32,
  '256 B': 256,
  '4 KiB': 4 * KiB,
  '64 KiB': 64 * KiB,
  '1 MiB': MiB,
  '64 MiB': 64 * MiB,
};

/** @param {import('../bench.mjs').Bench} bench */
export default async function (bench) {
  const wasm = await createSHA3(256);
  for (const [title, bytes] of Object.entries(SIZES)) {
    const data = randomData(bytes);
    await bench.compare({
      title,
      bytes,
      ours: () => sha3_256(data, 'hex'),
      peers: {
        'node:crypto': () => crypto.hash('sha3-256', data),
        'hash-wasm': () => wasm.init().update(data).digest(),
        keccak: () => createKeccakHash('sha3-256').update(data).digest('hex'),
        '@noble/hashes': () => bytesToHex(noble(data)),
        'js-sha3': () => jsSha3.sha3_256(data),
      },
    });
  }
}
