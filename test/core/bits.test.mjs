import {
  CSHAKE,
  CubeHash,
  Digest,
  HMAC,
  importState,
  KangarooTwelve,
  KMAC,
  ParallelHash,
  TupleHash,
} from 'sha3-native';
import { expect, test } from 'vitest';
import { hex, noise, thrownBy } from '../support/bytes.mjs';
import { bitSponge, cubeHash, toBits } from '../support/references.mjs';

const message = noise(140);
const BIT_LENGTHS = [0, 1, 5, 7, 8, 13, ...Array.from({ length: 44 }, (_, i) => 8 * 131 + i)];
const block = (...bytes) => toBits(Buffer.concat([Buffer.of(1, 136, ...bytes)], 136));
const keccak =
  (suffix, before = [], after = []) =>
  (bitLength) =>
    bitSponge(
      [...before, ...toBits(message).slice(0, bitLength), ...after],
      { rate: 136, suffix },
      32,
    );

test.each([
  ['SHA3-256', () => new Digest.SHA3_256(), keccak(0x06)],
  ['Keccak-256', () => new Digest.KECCAK_256(), keccak(0x01)],
  ['SHAKE256', () => new CSHAKE('cshake256', 32), keccak(0x1f)],
  [
    'cSHAKE256',
    () => new CSHAKE('cshake256', 32, { customization: 'S' }),
    keccak(0x04, block(1, 0, 1, 8, 0x53)),
  ],
  [
    'KMAC256',
    () => new KMAC('kmac256', 32, 'K'),
    keccak(
      0x04,
      [...block(1, 32, ...Buffer.from('KMAC'), 1, 0), ...block(1, 8, 0x4b)],
      toBits([1, 0, 2]),
    ),
  ],
  ['CubeHash', () => new CubeHash(256), (bitLength) => cubeHash(message, 256, {}, bitLength)],
])('%s ends inside a byte', (_, create, reference) => {
  for (const bitLength of BIT_LENGTHS) {
    const before = Math.min(bitLength >> 3, 3);
    const object = create()
      .update(message.subarray(0, before))
      .updateBits(message.subarray(before), bitLength - 8 * before);
    for (const each of [object, object.clone(), importState(object.exportState())]) {
      expect(each.hexdigest(), `${bitLength} bits`).toBe(hex(reference(bitLength)));
      expect(thrownBy(() => each.update('')).code).toBe('ERR_SHA3_MESSAGE_ENDED');
    }
    expect(object.reset().update(message).hexdigest()).toBe(hex(reference(8 * message.length)));
  }
});

test("NIST's five-bit example", () => {
  expect(new Digest.SHA3_224().updateBits(Buffer.of(0b10011), 5).hexdigest()).toBe(
    'ffbad5da96bad71789330206dc6768ecaeb1b32dca6b3301489674ab',
  );
});

test('last bits start the output afresh', () => {
  const shake = new Digest.SHAKE_256();
  shake.squeeze(9);
  expect(shake.updateBits(message, 5).hexSqueeze(32)).toBe(hex(keccak(0x1f)(5)));
});

test('an algorithm of whole bytes says so, and stays as it was', () => {
  for (const object of [
    new HMAC('sha3-256', 'k'),
    new TupleHash('tuplehash128', 8),
    new ParallelHash('parallelhash128', 8),
    new KangarooTwelve('kt128', 8),
  ]) {
    const expected = object.clone().update('ab').hexdigest();
    expect(thrownBy(() => object.updateBits('ab', 9)).code).toBe('ERR_SHA3_UNSUPPORTED');
    expect(object.updateBits('abc', 16).hexdigest()).toBe(expected);
  }
});
