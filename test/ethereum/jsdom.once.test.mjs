// @vitest-environment jsdom
import { ethers } from 'ethers';
import { keccak256 } from 'sha3-native/ethereum';
import { keccak_256 } from 'sha3-native/noble';
import { expect, test } from 'vitest';

test.each([
  ['ethereum', keccak256],
  ['noble', keccak_256],
])('ethers accepts the result of %s under jsdom', (_, hash) => {
  expect(globalThis.navigator.userAgent).toContain('jsdom');
  ethers.keccak256.register(hash);
  expect(ethers.id('abc')).toMatch(/^0x4e03657a/);
});
