// What the recipes of docs/recipes.md gain. The suite `noble` has those that need an alias, and
// `ethereum` has the whole jobs of docs/ethereum.md.
import { Common, Mainnet } from '@ethereumjs/common';
import { createLegacyTx } from '@ethereumjs/tx';
import { keccak_256, sha3_256 } from '@noble/hashes/sha3.js';
import { ethers } from 'ethers';
import { MerkleTree } from 'merkletreejs';
import { from } from 'multiformats/hashes/hasher';
import { Engine, Hash } from 'ox';
import { keccak256 } from 'sha3-native/ethereum';
import * as standIn from 'sha3-native/noble';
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
    title: 'merkletreejs with our `keccak256`, 16,384 leaves',
    ours: () => new MerkleTree(leaves, keccak256).getRoot(),
    peers: { 'with noble': () => new MerkleTree(leaves, keccak_256).getRoot() },
  });

  /** @param {import('ox').Engine.Hash} slot */
  const oxWith = (slot) => () =>
    Engine.with({ Hash: slot }, () => {
      let digest = /** @type {Uint8Array} */ (message);
      for (let i = 0; i < 100; i++) digest = Hash.keccak256(digest);
      return digest;
    });
  await bench.compare({
    title: "ox's `Hash.keccak256` with our `Engine`, 32 B",
    items: 100,
    ours: oxWith({ keccak256 }),
    peers: { 'its own': oxWith({}) },
  });

  /** @param {import('@ethereumjs/common').CustomCrypto} customCrypto */
  function transactionWith(customCrypto) {
    const common = new Common({ chain: Mainnet, customCrypto });
    const transaction = createLegacyTx({ nonce: 1, data: message }, { common });
    return () => transaction.getHashedMessageToSign();
  }
  await bench.compare({
    title: "ethereumjs's hash of a transaction to sign, with `customCrypto`",
    ours: transactionWith({ keccak256 }),
    peers: { 'its own': transactionWith({}) },
  });

  const block = packed.subarray(0, 2 ** 18);
  /** @param {(data: Uint8Array) => Uint8Array<ArrayBuffer>} encode */
  function multihashWith(encode) {
    const hasher = from({ name: 'sha3-256', code: 0x16, encode });
    return async () => (await hasher.digest(block)).bytes;
  }
  await bench.compare({
    title: 'multiformats, a SHA3-256 multihash of 256 KiB',
    ours: multihashWith(standIn.sha3_256),
    peers: { 'with noble': multihashWith(sha3_256) },
  });
}
