// The WebAssembly build beside other portable hashes. It runs both in Node and in a browser.
import { kt128 } from '@noble/hashes/sha3-addons.js';
import { keccak_256, sha3_256 } from '@noble/hashes/sha3.js';
import { createKeccak, createSHA3 } from 'hash-wasm';
import { Hash } from 'ox/wasm';

const MiB = 2 ** 20;
const COUNT = 4096;
const NOBLE = '@noble/hashes';
const HASH_WASM = 'hash-wasm, reused';

/** @type {(hasher: import('hash-wasm').IHasher) => (data: Uint8Array) => Uint8Array} */
const reused = (hasher) => (data) => hasher.init().update(data).digest('binary');

/**
 * @param {import('./bench.mjs').Bench} bench
 * @param {typeof import('sha3-native/web') | typeof import('sha3-native')} api
 * @param {boolean} hasTargets They are set for Node.
 */
export async function compareWasm(bench, api, hasTargets) {
  if (api.backend.name !== 'wasm') throw new Error(`The back end is ${api.backend.name}`);
  const {
    sha3_256: ourSha3,
    keccak256: ourKeccak,
    kt128: ourKt128,
    hashMany,
  } = /** @type {typeof import('sha3-native/web')} */ (api);
  const theirSha3 = reused(await createSHA3(256));
  const theirKeccak = reused(await createKeccak(256));
  const ox = await Hash.engine();
  const long = new Uint8Array(MiB).map(() => 256 * Math.random());
  /** @type {(least: number, peer?: string) => Record<string, number>} */
  const target = (least, peer = HASH_WASM) => (hasTargets ? { [peer]: least } : {});

  for (const { size, data, bytes, least } of [
    { size: '64 B', data: long.slice(0, 64), least: 1.25 },
    { size: '1 MiB', data: long, bytes: MiB, least: 1 },
  ]) {
    await bench.compare({
      title: `SHA3-256, ${size}`,
      bytes,
      ours: () => ourSha3(data),
      peers: { [HASH_WASM]: () => theirSha3(data), [NOBLE]: () => sha3_256(data) },
      targets: target(least),
    });
    await bench.compare({
      title: `Keccak-256, ${size}`,
      bytes,
      ours: () => ourKeccak(data),
      peers: {
        [HASH_WASM]: () => theirKeccak(data),
        'ox/wasm': () => ox.keccak256(data),
        [NOBLE]: () => keccak_256(data),
      },
    });
  }

  const packed = { data: long.subarray(0, 64 * COUNT), size: 64 };
  const rows = Array.from({ length: COUNT }, (_, i) => long.subarray(64 * i, 64 * i + 64));
  /** @param {(data: Uint8Array) => Uint8Array} hash */
  const eachRow = (hash) => () => {
    const digests = new Uint8Array(32 * COUNT);
    for (let i = 0; i < COUNT; i++) digests.set(hash(rows[i]), 32 * i);
    return digests;
  };
  await bench.compare({
    title: 'SHA3-256, packed batch of 64 B',
    items: COUNT,
    ours: () => hashMany('sha3-256', packed),
    peers: { [HASH_WASM]: eachRow(theirSha3), [NOBLE]: eachRow(sha3_256) },
    targets: target(2.5),
  });
  await bench.compare({
    title: 'Keccak-256, packed batch of 64 B',
    items: COUNT,
    ours: () => hashMany('keccak-256', packed),
    peers: { 'ox/wasm': eachRow(ox.keccak256) },
  });

  const unlike = "hash-wasm's SHA3-256";
  await bench.compare({
    title: 'KT128, 1 MiB',
    bytes: MiB,
    ours: () => ourKt128(long),
    peers: { [unlike]: () => theirSha3(long), [NOBLE]: () => kt128(long, { dkLen: 32 }) },
    unlike: [unlike],
    targets: target(3.2, unlike),
  });
}
