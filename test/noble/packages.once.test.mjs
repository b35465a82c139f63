// Packages that import noble's SHA-3 give the same bytes on ours.
import { hkdf } from '@noble/hashes/hkdf.js';
import { hmac } from '@noble/hashes/hmac.js';
import { pbkdf2 } from '@noble/hashes/pbkdf2.js';
import * as noble from '@noble/hashes/sha3.js';
import * as ours from 'sha3-native/noble';
import { expect, test } from 'vitest';
import { hex, noise } from '../support/bytes.mjs';
import { withAndWithoutAlias } from './bundle.mjs';

const bytes = (length) => new Uint8Array(noise(length));

const [aliased, plain] = await withAndWithoutAlias(`
export * as addons2 from '@noble/hashes/sha3-addons.js';
export const addons1 = require('noble-hashes-1/sha3-addons');
export const { hmac: hmac1 } = require('noble-hashes-1/hmac');
export const { pbkdf2: pbkdf21 } = require('noble-hashes-1/pbkdf2');
export { getAddress, hashMessage } from 'viem/utils';
export { id, Wallet } from 'ethers';
export { ed448 } from '@noble/curves/ed448.js';
export { ml_kem768 } from '@noble/post-quantum/ml-kem.js';
export { ml_dsa44 } from '@noble/post-quantum/ml-dsa.js';
export { slh_dsa_shake_128f } from '@noble/post-quantum/slh-dsa.js';`);

const same = (use) => expect(use(aliased)).toEqual(use(plain));

test.each(['sha3_256', 'keccak_512', 'shake128'])('%s works in hmac, hkdf and pbkdf2', (name) => {
  const run = ({ [name]: hash }) => [
    hmac(hash, bytes(200), bytes(9)),
    hkdf(hash, bytes(32), bytes(8), bytes(3), 150),
    pbkdf2(hash, bytes(5), bytes(8), { c: 5, dkLen: 70 }),
    plain.hmac1(hash, 'key', bytes(9)),
    plain.pbkdf21(hash, 'word', 'salt', { c: 5, dkLen: 70 }),
  ];
  expect(run(ours)).toEqual(run(noble));
});

test.each(['addons1', 'addons2'])('%s can extend our Keccak', (version) => {
  expect(aliased[version].kmac128.create(bytes(32))).toBeInstanceOf(ours.Keccak);
  const names = Object.keys(plain[version]).filter((name) => plain[version][name].create);
  expect(names.length).toBeGreaterThan(15);
  for (const name of names) {
    same(({ [version]: { [name]: hash } }) => {
      const options = { dkLen: 400, personalization: bytes(5), blockLen: 1000 };
      const key = name.startsWith('kmac') ? [bytes(32)] : [];
      const hasher = hash.create(...key, options).update(bytes(20_000));
      const whole = hash(...key, name.startsWith('tuple') ? [bytes(9)] : bytes(9), options);
      // 1.8 cannot copy a KangarooTwelve that has a personalization.
      const copy = hash
        .create(...key, { dkLen: 40 })
        .update(bytes(99))
        .clone();
      return [whole, hasher.digest(), copy.update(bytes(300)).digest()];
    });
  }
  same(({ [version]: { keccakprg } }) => {
    const generator = keccakprg(254);
    (generator.addEntropy ?? generator.update).call(generator, bytes(500));
    const read = generator.randomBytes ?? generator.fetch;
    // 2.x mixes in the system's entropy only when it is given none.
    return [read.call(generator, 700), read.call(generator.clone(), 5)];
  });
});

test('viem and ethers', () => {
  same(({ getAddress, hashMessage }) => [getAddress(`0x${hex(bytes(20))}`), hashMessage('abc')]);
  same(({ id, Wallet }) => [id('abc'), new Wallet(`0x${hex(bytes(32))}`).signMessageSync('abc')]);
});

test('Ed448', () => same(({ ed448 }) => ed448.sign(bytes(9), bytes(57))));

test('ML-KEM', () =>
  same(({ ml_kem768: kem }) => {
    const keys = kem.keygen(bytes(64));
    const sent = kem.encapsulate(keys.publicKey, bytes(32));
    return [keys, sent, kem.decapsulate(sent.cipherText, keys.secretKey)];
  }));

test.each(['ml_dsa44', 'slh_dsa_shake_128f'])('%s', (name) =>
  same(({ [name]: scheme }) => {
    const { publicKey, secretKey } = scheme.keygen(bytes(scheme.lengths.seed));
    const signature = scheme.sign(bytes(9), secretKey, { extraEntropy: false });
    expect(scheme.verify(signature, bytes(9), publicKey)).toBe(true);
    return hex(signature);
  }),
);
