import { inspect } from 'node:util';
import { CSHAKE, Digest, KMAC } from 'sha3-native';
import { describe, expect, test } from 'vitest';
import { isGemFault, run } from '../conformance/sets/ruby-gem.mjs';
import { Tally } from '../conformance/tally.mjs';
import { hex, readVectors, thrownBy } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

const recording = readVectors('ruby-gem/traces.json');
const shake128 = (text, length) => hex(references.shake128(text, { length }));
const abc = hex(references['sha3-256']('abc'));
const key = 'a key for the tests';

test("the gem's recorded calls give the gem's results", () => {
  const tally = new Tally();
  run({ text: JSON.stringify(recording) }, tally);
  expect(tally.details().filter((line) => line.startsWith('FAILED'))).toEqual([]);
  expect(String(tally)).toMatchInlineSnapshot(`"438 passed, 0 failed, 53 skipped"`);
});

describe('deliberate differences', () => {
  const xofs = () => [
    new Digest.SHAKE_128('abc'),
    new CSHAKE('cshake_128', 0).update('abc'),
    new KMAC('kmac_256', 0, key),
  ];
  const byMark = {
    D1() {
      for (const xof of xofs())
        expect(xof.hexSqueeze(16) + xof.hexSqueeze(16)).toBe(xof.hexdigest(32));
    },
    D2() {
      const digest = new Digest.SHA3_256('abc');
      for (const call of [
        () => digest.digest('abc'),
        () => digest.hexdigest('abc'),
        () => digest.base64digest(Buffer.from('a')),
        () => xofs()[0].digest(4, 'abc'),
      ]) {
        expect(call).toThrow(TypeError);
        expect(call).toThrow('update(data).digest()');
      }
      expect(digest.digest('hex')).toBe(abc);
    },
    D3() {
      const shake = new Digest.SHAKE_128('abc');
      expect([
        shake.equals(shake.clone().update('different')),
        shake.equals(new Digest('shake128', 'abc')),
      ]).toEqual([false, true]);
      expect(inspect(shake)).toBe("SHAKE_128 { name: 'SHAKE128', digestLength: 16 }");
    },
    D4() {
      for (const xof of xofs())
        expect([xof.squeeze(0).length, xof.hexSqueeze(0), xof.hexdigest(0)]).toEqual([0, '', '']);
    },
    D5() {
      expect(new Digest.SHAKE_128('abc').hexSqueeze(2 ** 20 + 1)).toBe(
        shake128('abc', 2 ** 20 + 1),
      );
    },
    D6() {
      expect(
        [2 ** 29, 2 ** 29 + 4].map((length) => new CSHAKE('cshake_128', length).digestLength),
      ).toEqual([2 ** 29, 2 ** 29 + 4]);
      expect(() => new KMAC('kmac_128', -1, key)).toThrow(RangeError);
    },
    D7() {
      const [digest, shake] = [new Digest.SHA3_256('abc'), new Digest.SHAKE_128('a')];
      for (const call of [
        () => digest.hexdigest(32),
        () => digest.digest(null),
        () => shake.hexdigest(-1, 'bc'),
      ])
        expect(call).toThrow(TypeError);
      expect([digest.hexdigest(), shake.hexdigest(16)]).toEqual([abc, shake128('a', 16)]);
    },
    D8() {
      for (const length of [1, 3])
        expect(() => new KMAC('kmac_128', length, key)).toThrow(RangeError);
      expect(new KMAC('kmac_128', 4, key).hexdigest()).toBe(
        hex(references.kmac128(Buffer.of(), { key, length: 4 })),
      );
      expect(() => KMAC.hexdigest('kmac_128', null, 16, key)).toThrow(TypeError);
    },
    D9() {
      expect(() => new CSHAKE('cshake_128', 8).hexdigest(undefined, 'b')).toThrow(TypeError);
      expect(thrownBy(() => KMAC.digest('kmac_128', '', 16, key, '', 'more')).code).toBe(
        'ERR_SHA3_TOO_MANY_ARGUMENTS',
      );
    },
  };
  for (const [mark, assertion] of Object.entries(byMark)) test(mark, assertion);

  test('cover every fault in the recording', () => {
    const marks = recording.traces
      .filter(isGemFault)
      .flatMap(({ departs }) => departs.match(/\bD\d(?=:)/g));
    expect(Object.keys(byMark)).toEqual(expect.arrayContaining(marks));
  });

  test('CSHAKE and KMAC compare by value, and an XOF only with its own kind', () => {
    const mac = new KMAC('kmac_128', 16, key);
    expect([mac.equals(mac.clone()), mac.equals(new KMAC('kmac_128', 16, 'other'))]).toEqual([
      true,
      false,
    ]);
    const [shake, cshake] = xofs();
    expect([
      shake.equals(cshake),
      cshake.equals(new CSHAKE('cshake_128', 64).update('abc')),
    ]).toEqual([false, false]);
  });
});
