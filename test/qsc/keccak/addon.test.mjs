// The second binary's raw functions, given what the library never passes.
import { expect, test } from 'vitest';
import { noise, thrownBy } from '../../support/bytes.mjs';
import { qscFunctions as wide } from '../../support/qsc-addon.mjs';

const stateOf = (size, header) => (edits) => Object.assign(new Uint8Array(size), header, edits);
const keyedSponge = stateOf(408, [3, 72, 24, 4, 0, 0, 1]);
const tree = stateOf(1616, [4, 136]);
const bytes = (length) => new Uint8Array(length);

const batch = () => [tree(), bytes(20), 10, bytes(64), 32, false];
const CALLS = {
  wideAbsorb: () => [tree(), bytes(5)],
  wideAbsorbAsync: () => [tree(), bytes(5)],
  wideHash: () => [keyedSponge(), bytes(5), bytes(32)],
  wideHashMany: batch,
  wideHashManyAsync: batch,
  wideKey: () => [keyedSponge(), bytes(5), bytes(0), bytes(0)],
  wideOutput: () => [keyedSponge(), bytes(32)],
  wideOutputAsync: () => [keyedSponge(), bytes(32)],
  widePermute: () => [bytes(200), 12],
};

test('every function is covered below', () => {
  const names = Object.keys(wide).filter((name) => name.startsWith('wide'));
  expect(names.sort()).toEqual(Object.keys(CALLS));
});

test.each(Object.entries(CALLS))('%s refuses a wrong value in any place', async (name, args) => {
  await wide[name](...args());
  for (const place of args().keys()) {
    for (const value of [undefined, 'text', -1, NaN, 2 ** 60, {}, new Uint16Array(204)]) {
      const error = thrownBy(() => wide[name](...args().with(place, value)));
      expect(error.code).toBe('ERR_SHA3_NATIVE_ARGUMENT');
    }
  }
});

test('a state with a bad size or field is refused', () => {
  const spongeEdits = [
    { 0: 4 },
    { 1: 0 },
    { 1: 200 },
    { 2: 13 },
    { 2: 50 },
    { 3: 0 },
    { 4: 72 },
    { 5: 1 },
  ];
  for (const state of [
    ...spongeEdits.map(keyedSponge),
    ...[{ 0: 3 }, { 1: 0 }, { 1: 176 }].map(tree),
    ...[0, 407, 1615].map((length) => tree().subarray(0, length)),
  ]) {
    expect(() => wide.wideAbsorb(state, bytes(500))).toThrow('a state is corrupt');
  }
  const squeezing = keyedSponge({ 4: 72, 5: 1, 6: 0 });
  expect(() => wide.wideAbsorb(squeezing, bytes(1))).toThrow('no input after output');
  expect(() => wide.wideHashMany(...batch().with(0, squeezing))).toThrow('a keyed state');
});

test.each([
  ['KPA', tree],
  ['KMAC', keyedSponge],
])('a %s batch stays within its data, and starts from any state', (_, start) => {
  const data = noise(140);
  for (const bounds of [Float64Array.of(0, 70, 141), Float64Array.of(0, 9, 8)]) {
    expect(() => wide.wideHashMany(start(), data, bounds, bytes(64), 32, false)).toThrow('bounds');
  }
  expect(() => wide.wideHashMany(start(), data, 70, bytes(128), 32, false)).toThrow('bounds');

  const begun = start();
  wide.wideAbsorb(begun, noise(1));
  const [together, alone] = [bytes(64), bytes(64)];
  wide.wideHashMany(begun, data, 70, together, 32, false);
  wide.wideHash(begun, data.subarray(0, 70), alone.subarray(0, 32));
  wide.wideHash(begun, data.subarray(70), alone.subarray(32));
  expect(together).toEqual(alone);
});
