import { Common, Mainnet } from '@ethereumjs/common';
import { createLegacyTx } from '@ethereumjs/tx';
import { keccak_256 } from '@noble/hashes/sha3.js';
import { ethers } from 'ethers';
import jsSha3 from 'js-sha3';
import createKeccakHash from 'keccak';
import { MerkleTree } from 'merkletreejs';
import * as Engine from 'ox/Engine';
import * as Hash from 'ox/Hash';
import { createHash, sha3_256, shake128 } from 'sha3-native';
import { keccak256 } from 'sha3-native/ethereum';
import * as standIn from 'sha3-native/noble';
import { expect, test, vi } from 'vitest';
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

test('merkletreejs hashes addresses as bytes', () => {
  const addresses = Array.from({ length: 9 }, (_, i) => noise(20, i));
  const rootOf = (leaves, hash) =>
    new MerkleTree(leaves, hash, { hashLeaves: true, sortPairs: true }).getHexRoot();
  const texts = addresses.map((address) => `0x${hex(address)}`);
  expect(rootOf(texts, keccak256)).toBe(rootOf(addresses, keccak_256));
});

test("ox's Engine calls ours, for the same results", () => {
  function results() {
    const hasher = Hash.createKeccak256();
    hasher.update(noise(300));
    return [Hash.keccak256('0x1234'), hasher.clone().digest()];
  }
  const ours = { keccak256: vi.fn(keccak256), createKeccak256: vi.fn(standIn.keccak_256.create) };
  expect(Engine.with({ Hash: ours }, results)).toEqual(results());
  for (const each of Object.values(ours)) expect(each).toHaveBeenCalled();
});

test("ethereumjs's customCrypto calls ours, for the same transaction", () => {
  function signed(customCrypto) {
    const common = new Common({ chain: Mainnet, customCrypto });
    return createLegacyTx({ data: noise(300) }, { common })
      .sign(noise(32))
      .hash();
  }
  const ours = vi.fn(keccak256);
  expect(signed({ keccak256: ours })).toEqual(signed({}));
  expect(ours).toHaveBeenCalled();
});

test('the calls for moving from js-sha3 and keccak give what those do', () => {
  const data = noise(200);
  expect(sha3_256(data, 'hex')).toBe(jsSha3.sha3_256(data));
  expect(shake128(data, { length: 32, encoding: 'hex' })).toBe(jsSha3.shake128(data, 256));
  const digest = createHash('keccak256').update(data).digest('hex');
  expect(digest).toBe(jsSha3.keccak256.create().update(data).hex());
  expect(digest).toBe(createKeccakHash('keccak256').update(data).digest('hex'));
});
