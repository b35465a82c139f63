// QSC's departures from FIPS 202 and SP 800-185, as docs/qsc.md lists them.
import { createHash } from 'node:crypto';
import { keccakP1600 } from 'sha3-native';
import * as qsc from 'sha3-native/qsc';
import { describe, expect, test } from 'vitest';
import { hex, noise, thrownBy } from '../../support/bytes.mjs';
import { references } from '../../support/references.mjs';
import * as model from './model.mjs';

const { CSHAKE, hash, hashMany, hashManyAsync, HazardousCshakeGenerator, qscPermute } = qsc;
const key = noise(64, 'key');
const forgeable = { key, hazardousForgeablePadding: true };
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

describe.each([128, 256, 512])('at strength %i', (strength) => {
  const rate = model.RATES[strength];
  const [kmac, cshake] = [`kmac${strength}`, `cshake${strength}`];
  const standard = (stem, message, options) =>
    hex(references[stem + strength]?.(message, options) ?? model[stem](strength, message, options));

  test.each([
    [31, 2],
    [32, 3],
    [8192, 4],
  ])('D1: a %i-byte tag departs only on request, at the last %i lengths', (length, spilling) => {
    const departing = [];
    for (let size = 2 * rate - 6; size <= 2 * rate + 1; size++) {
      const message = noise(size);
      const expected = standard('kmac', message, { key, length });
      expect(hex(hash(kmac, message, { key, length }))).toBe(expected);
      expect(new qsc.KMAC(kmac, length, key).update(message).hexdigest()).toBe(expected);
      const tag = hex(hash(kmac, message, { ...forgeable, length }));
      expect(tag).toBe(hex(model.kmac(strength, message, { ...forgeable, length })));
      if (tag !== expected) departing.push(2 * rate - 1 - size);
    }
    expect(departing.reverse()).toEqual(upTo(spilling));
  });

  test("D1: adding a zero byte keeps QSC's tag, and never the default one", () => {
    const message = noise(rate - 2);
    const longer = Buffer.concat([message, Buffer.of(0)]);
    expect(hash(kmac, longer, forgeable)).toEqual(hash(kmac, message, forgeable));
    for (const options of [{ key }, { key, hazardousForgeablePadding: false }])
      expect(hash(kmac, longer, options)).not.toEqual(hash(kmac, message, options));
  });

  test('D2: cSHAKE with empty strings is SHAKE, unless the prefix is asked for', () => {
    const message = noise(10);
    const shake = hex(model.sponge(message, { rate, suffix: 0x1f, length: rate }));
    const options = { length: rate, hazardousEmptyPrefix: true };
    const prefixed = hex(model.cshake(strength, message, options));
    expect(prefixed).not.toBe(shake);
    expect(hex(hash(cshake, message, { length: rate }))).toBe(shake);
    expect(new CSHAKE(cshake, 0).update(message).hexSqueeze(rate)).toBe(shake);
    expect(hex(hash(cshake, message, options))).toBe(prefixed);
    expect(hex(new HazardousCshakeGenerator(cshake, message).squeezeBlocks(1))).toBe(prefixed);
    const each = { ...options, customization: ['', 'S'], encoding: 'hex' };
    expect(hashMany(cshake, [message, message], each)).toEqual([
      prefixed,
      standard('cshake', message, { length: rate, customization: 'S' }),
    ]);
  });

  test('D3: a name may end anywhere near the edge of a block', () => {
    const message = noise(5);
    for (const size of upTo(10).flatMap((short) => [rate - short, 2 * rate - short])) {
      for (const customization of ['S', noise(32)]) {
        const strings = { name: noise(size), customization };
        const expected = standard('cshake', message, { ...strings, length: rate });
        expect(hex(hash(cshake, message, { ...strings, length: rate }))).toBe(expected);
        const generator = new HazardousCshakeGenerator(cshake, message, strings);
        expect(hex(generator.squeezeBlocks(1))).toBe(expected);
        expect(
          new qsc.HazardousKeyedSponge({ rate, key, ...strings }).update(message).finish(32),
        ).toEqual(model.kmac(strength, message, { key, ...strings, length: 32 }));
      }
    }
  });

  test('D5: stir is no update, pads with zeros, and refuses more than the state holds', () => {
    const start = () => new HazardousCshakeGenerator(cshake, 'seed', { name: 'N' });
    const stirred = start().stir('more').squeezeBlocks(1);
    expect(start().update).toBeUndefined();
    expect(stirred).not.toEqual(hash(cshake, 'seedmore', { name: 'N', length: rate }));
    expect(start().stir('more\0').squeezeBlocks(1)).toEqual(stirred);
    const generator = start();
    expect(thrownBy(() => generator.stir(noise(201))).message).toMatch(/at most 200 bytes/);
    expect(generator.stir('more').squeezeBlocks(1)).toEqual(stirred);
  });

  test('D6: every lane of a batch gives the single tag, with a long customization too', async () => {
    const options = { ...forgeable, customization: noise(rate - 10), length: 32 };
    const single = (message, own) => hex(model.kmac(strength, message, { ...options, ...own }));
    const asHex = { ...options, encoding: 'hex' };
    const mixed = upTo(2 * rate + 2).map((size) => noise(size));
    const keys = mixed.map((_, i) => noise(i, 'key'));
    const spilling = upTo(9).map((i) => noise(rate - 1, i));
    const packed = { data: Buffer.concat(spilling), size: rate - 1 };
    const expected = mixed.map((message) => single(message));
    const eachOwn = mixed.map((message, i) => single(message, { key: keys[i] }));
    for (const many of [hashMany, hashManyAsync]) {
      expect(await many(kmac, mixed, asHex)).toEqual(expected);
      expect(await many(kmac, mixed, { ...asHex, key: keys })).toEqual(eachOwn);
      expect(await many(kmac, packed, asHex)).toEqual(spilling.map((message) => single(message)));
    }
  });
});

test('D4: qscPermute runs the first rounds, and is Keccak-p at 24 only', () => {
  const state = () => new Uint8Array(noise(200));
  for (let rounds = 12; rounds <= 48; rounds += 2) {
    const result = qscPermute(state(), rounds);
    expect(result).toEqual(model.permute(state(), rounds));
    if (rounds <= 24) expect(hex(result) === hex(keccakP1600(state(), rounds))).toBe(rounds === 24);
  }
  expect(qscPermute(state())).toEqual(keccakP1600(state()));
});

test('D7: input with no memory behind it is the empty string, and null is refused', () => {
  const shake256 = createHash('shake256', { outputLength: 64 }).digest('hex');
  for (const empty of ['', new Uint8Array(0), new ArrayBuffer(0)]) {
    expect(qsc.sha3_128(empty)).toEqual(
      model.sponge(Buffer.of(), { rate: 168, suffix: 0x06, length: 16 }),
    );
    expect(qsc.shake512(empty)).toEqual(model.cshake(512, Buffer.of(), { length: 64 }));
    expect(hash('cshake256', empty, 'hex')).toBe(shake256);
  }
  expect(thrownBy(() => qsc.sha3_128(null)).code).toBe('ERR_INVALID_ARG_TYPE');
});
