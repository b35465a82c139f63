// The ciphers' raw functions, given what the library never passes.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { noise, thrownBy } from '../../support/bytes.mjs';
import { forAll } from '../../support/property.mjs';
import { qscFunctions as addon } from '../../support/qsc-addon.mjs';

const key = noise(64);
const bytes = (length) => new Uint8Array(length);
const At = { algorithm: 0, mode: 1, tagLength: 2, rounds: 48, rate: 1049, squeezing: 1053 };

function started(algorithm, mode) {
  const state = new Uint8Array(1456);
  addon.cipherStart(state, key, noise(16 * algorithm), noise(0), algorithm, mode);
  return state;
}

test('H9, R8: a wrong tag leaves no byte of the state, and no plaintext', async () => {
  for (const transform of [addon.cipherTransform, addon.cipherTransformAsync]) {
    const [state, output] = [started(2, 1), new Uint8Array(100_000)];
    await transform(state, noise(100_064), output, false, true);
    expect([state.some(Boolean), output.some(Boolean)]).toEqual([false, false]);
  }
});

test('stays within its buffers, whatever the state and the lengths', () => {
  const size = fc.nat(150);
  const damage = fc.array(
    fc.tuple(fc.constantFrom(0, 1, 2, 48, 55, 1048, 1049, 1050, 1052, 1053), fc.nat(255)),
    { maxLength: 2 },
  );
  return forAll(
    {
      algorithm: fc.constantFrom(1, 2),
      mode: fc.constantFrom(1, 2, 3),
      damage,
      sizes: fc.tuple(size, size, size),
      encrypts: fc.boolean(),
    },
    ({ algorithm, mode, damage, sizes, encrypts }) => {
      const state = started(algorithm, mode);
      for (const [at, value] of damage) state[at] = value;
      const memory = new Uint8Array(1000);
      try {
        addon.cipherTransformPacket(state, memory.subarray(350, 650), ...sizes, encrypts);
      } catch ({ code }) {
        expect(code).toBe('ERR_SHA3_NATIVE_ARGUMENT');
      }
      expect(memory.fill(0, 350, 650).some(Boolean)).toBe(false);
    },
    1000,
  );
});

const CALLS = {
  cipherAssociate: () => [started(1, 1), bytes(5)],
  cipherStart: () => [bytes(1456), key, bytes(16), bytes(0), 1, 1],
  cipherTransform: () => [started(1, 1), bytes(5), bytes(69), true, true],
  cipherTransformAsync: () => [started(1, 1), bytes(5), bytes(69), true, true],
  cipherTransformPacket: () => [started(2, 1), bytes(100), 1, 21, 5, true],
  qmacFeed: () => [bytes(96), bytes(5), bytes(32)],
  qmacStart: () => [bytes(96), key, bytes(32), bytes(0), 72],
};

test('every function is covered below', () => {
  const names = Object.keys(addon).filter((name) => /^(cipher|qmac)/.test(name));
  expect(names.sort()).toEqual(Object.keys(CALLS));
});

test.each(Object.entries(CALLS))('%s refuses a wrong value in any place', async (name, args) => {
  await addon[name](...args());
  for (const place of args().keys()) {
    for (const value of [undefined, 'text', -1, NaN, 2 ** 60, {}, new Uint16Array(728)]) {
      const error = thrownBy(() => addon[name](...args().with(place, value)));
      expect(error.code).toBe('ERR_SHA3_NATIVE_ARGUMENT');
    }
  }
});

test.each([
  ['algorithm', 3, 1],
  ['mode', 4, 1],
  ['mode', 0, 1],
  ['tagLength', 65, 1],
  ['tagLength', 31, 3],
  ['rounds', 31, 1],
  ['rate', 176, 2],
  ['squeezing', 1, 1],
])('a state whose %s is %i in mode %i is refused', (field, value, mode) => {
  const state = Object.assign(started(2, mode), { [At[field]]: value });
  expect(() => addon.cipherAssociate(state, bytes(5))).toThrow("expected a cipher's state");
});

test('an output of the wrong length is refused', () => {
  for (const length of [5, 68, 70]) {
    const transform = () =>
      addon.cipherTransform(started(1, 1), bytes(5), bytes(length), true, true);
    expect(transform).toThrow('wrong output length');
  }
  expect(() => addon.qmacFeed(bytes(96), bytes(5), bytes(31))).toThrow('wrong tag length');
});
