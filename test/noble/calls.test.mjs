// Every call beside noble 1.8 and 2.x: the same results, and failures at the same calls.
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import * as noble2 from '@noble/hashes/sha3.js';
import fc from 'fast-check';
import * as ours from 'sha3-native/noble';
import { expect, test } from 'vitest';
import { hex, noise } from '../support/bytes.mjs';
import { bytesUpTo, forAll } from '../support/property.mjs';

// Under an npm alias, only its CommonJS build finds its own files.
const noble1 = createRequire(import.meta.url)('noble-hashes-1/sha3');
const VERSIONS = [
  ['1.8', noble1],
  ['2.x', noble2],
];
const functionsOf = (module) => Object.keys(module).filter((name) => module[name].create);

function outcome(call) {
  try {
    const result = call();
    return result instanceof Uint8Array ? hex(result) : result;
  } catch {
    return 'refused';
  }
}

test('has the exports of both versions, and no others', () => {
  const names = (module) => Object.keys(module).filter((name) => name !== 'default');
  expect(new Set(names(ours))).toEqual(new Set([...names(noble1), ...names(noble2)]));
});

test.each(functionsOf(noble2))('%s has the same traits and results', (name) => {
  expect({ ...ours[name], create: 0 }).toEqual({ ...noble2[name], create: 0 });
  for (const length of [0, 1, 64, 65, 71, 72, 135, 136, 168, 255, 256, 1000, 200_000]) {
    for (const dkLen of [undefined, 0, 64, 65, 500].slice(0, length > 1000 ? 1 : 5))
      expect(ours[name](noise(length), { dkLen })).toStrictEqual(
        noble2[name](noise(length), { dkLen }),
      );
  }
});

const size = fc.oneof(fc.nat(8), fc.nat(600), fc.constantFrom(64, 65, 72, 135, 136, 168, 336));
const step = fc.tuple(
  fc.constantFrom(
    ...['update', 'update', 'update', 'update', 'xof', 'xof', 'xofInto', 'clone', 'cloneInto'],
    ...['digest', 'digestInto', 'tooShort', 'destroy', 'badData', 'badCount', 'keccak'],
  ),
  size,
  fc.nat(3),
);

function replay(create, steps) {
  const hashers = [create()];
  return steps.map(([action, length, which]) => {
    const hasher = hashers[which % hashers.length];
    const into = (method, room) => {
      const out = new Uint8Array(room);
      hasher[method](out);
      return out;
    };
    const result = outcome(
      {
        update: () => hasher.update(noise(length + which).subarray(which)) === hasher,
        xof: () => hasher.xof(length),
        xofInto: () => into('xofInto', length),
        clone: () => hashers.push(hasher.clone()),
        cloneInto: () => hasher._cloneInto(hashers[0]) === hashers[0],
        digest: () => hasher.digest(),
        digestInto: () => into('digestInto', hasher.outputLen),
        tooShort: () => into('digestInto', hasher.outputLen - 1),
        destroy: () => hasher.destroy(),
        badData: () => hasher.update([1]),
        badCount: () => hasher.xof(-1),
        keccak: () => hasher.keccak(),
      }[action],
    );
    const { state, pos, posOut, finished, destroyed } = hasher;
    return [result, hex(state), pos, posOut, finished, destroyed];
  });
}

test.each(VERSIONS)('random calls on a hasher go as in %s', (_, noble) =>
  forAll(
    { name: fc.constantFrom(...functionsOf(noble)), steps: fc.array(step, { size: 'medium' }) },
    ({ name, steps }) => {
      // 2.5's hashers of fixed length have no `keccak`, and fields of their own.
      const isSponge = noble[name].create() instanceof noble.Keccak;
      const calls = steps.filter(([action]) => isSponge || action !== 'keccak');
      const run = (module) =>
        replay(module[name].create, calls).map((seen) => (isSponge ? seen : seen[0]));
      expect(run(ours)).toEqual(run(noble));
    },
  ),
);

test.each(VERSIONS)('random calls on any Keccak, or a subclass, go as in %s', (_, noble) =>
  forAll(
    {
      settings: fc.tuple(
        fc.integer({ min: 1, max: 199 }),
        fc.nat(255),
        size,
        fc.boolean(),
        fc.integer({ min: 1, max: 24 }),
      ),
      isSubclass: fc.boolean(),
      steps: fc.array(step),
    },
    ({ settings, isSubclass, steps }) => {
      function run({ Keccak }) {
        class Marking extends Keccak {
          keccak() {
            this.state[199] ^= 1;
            super.keccak();
          }
        }
        return replay(() => new (isSubclass ? Marking : Keccak)(...settings), steps);
      }
      expect(run(ours)).toEqual(run(noble));
    },
  ),
);

test('the permutations agree for every number of rounds', () =>
  forAll({ seed: bytesUpTo(9), rounds: fc.integer({ min: 1, max: 24 }) }, ({ seed, rounds }) => {
    const words = new Uint32Array(new Uint8Array(noise(200, hex(seed))).buffer);
    const run = ({ keccakP, _keccakP1600BI }) => {
      const [plain, interleaved] = [words.slice(), Int32Array.from(words)];
      keccakP(plain, rounds);
      _keccakP1600BI(interleaved, new Int32Array(50), rounds);
      return [plain, interleaved];
    };
    expect(run(ours)).toEqual(run(noble2));
  }));

test('keccakP keeps apart states that share a buffer, in any order', () => {
  const run = ({ keccakP }) => {
    const all = new Uint32Array(new Uint8Array(noise(412)).buffer);
    const states = [all.subarray(1, 51), all.subarray(52, 102)];
    for (const which of [0, 0, 1, 0, 1, 1]) keccakP(states[which]);
    return all;
  };
  expect(run(ours)).toEqual(run(noble2));
});

const bytes = (length) => new Uint8Array(noise(length));
const permuted = (m, state, rounds) => (m.keccakP(state, rounds), String(state));
const proxy = (target) =>
  new Proxy(target, { get: (to, key) => to[key]?.bind?.(to) ?? to[key], set: Reflect.set });

test.each(
  [
    (m) => m.sha3_256('é\ud800'),
    (m) => m.sha3_256.create().update('é'.repeat(99)).digest(),
    (m) => m.sha3_256(runInNewContext('Uint8Array.of(1, 2)')),
    (m) => m.sha3_256(proxy(bytes(300))),
    (m) => m.sha3_256(),
    (m) => m.sha3_256(bytes(4).buffer),
    (m) => m.sha3_256(new Uint16Array(1)),
    (m) => m.sha3_256(new Uint8ClampedArray(1)),
    (m) => m.sha3_256(bytes(1), null),
    (m) => m.shake128(bytes(1), null),
    (m) => m.shake128(bytes(1), 5),
    (m) => m.shake128(bytes(1), { dkLen: null }),
    (m) => m.shake128(bytes(1), { dkLen: 1.5 }),
    (m) => m.shake128(bytes(1), { dkLen: 2 ** 53 - 1 }),
    (m) => m.shake128.create().xofInto(new Uint32Array(1)),
    (m) => m.sha3_256.create().digestInto(new Uint8Array(32)),
    (m) => new m.Keccak(0, 6, 32),
    (m) => new m.Keccak(200, 6, 32),
    (m) => new m.Keccak(136, 6),
    (m) => new m.Keccak(136, 0x80, 32).update(bytes(135)).digest(),
    (m) => new m.Keccak(136, 6, 300, false, 0).update(bytes(300)).digest(),
    (m) => permuted(m, Int32Array.from(bytes(50))),
    (m) => permuted(m, Array.from(bytes(50))),
    (m) => permuted(m, Uint32Array.from(bytes(52))),
    (m) => permuted(m, Uint32Array.from(bytes(50)), 0),
    (m) => permuted(m, null),
  ].map((call) => [String(call), call]),
)('as the more lenient version: %s', (_, call) => {
  const theirs = VERSIONS.map(([, noble]) => outcome(() => call(noble)));
  expect(outcome(() => call(ours))).toBe(theirs.find((each) => each !== 'refused') ?? 'refused');
});

test.each(
  [
    (m) => permuted(m, new Uint32Array(49)),
    (m) => permuted(m, new Uint8Array(200)),
    (m) => permuted(m, new Uint32Array(50), 25),
    (m) => new m.Keccak(136, 6, 32, false, 25).digest(),
  ].map((call) => [String(call), call]),
)('refuses with 2.x what has no meaning: %s', (_, call) => {
  expect(() => call(noble2)).toThrow();
  expect(() => call(ours)).toThrow(/must/);
});

test('digestInto leaves the rest of a longer array alone, as in 2.x', () => {
  const run = ({ sha3_256 }) => {
    const out = bytes(40);
    sha3_256.create().digestInto(out);
    return out;
  };
  expect(run(ours)).toEqual(run(noble2));
});
