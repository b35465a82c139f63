import { expect, test } from 'vitest';
import { run as runWide } from '../../conformance/sets/qsc-keccak-wide.mjs';
import { run as runKpa } from '../../conformance/sets/qsc-kpa.mjs';
import { Tally } from '../../conformance/tally.mjs';
import { hex, readVectors } from '../../support/bytes.mjs';
import * as model from './model.mjs';

const wide = readVectors('qsc/keccak-wide.json');
const kpa = readVectors('qsc/kpa.json');

function outcome(run, vectors) {
  const tally = new Tally();
  run({ text: JSON.stringify(vectors) }, tally);
  return tally;
}

test.each([
  ['keccak-wide.json', runWide, wide, 'kmac512'],
  ['kpa.json', runKpa, kpa, 'kpa'],
])('%s passes, and a wrong case or an unknown list does not', (_, run, vectors, list) => {
  const tally = outcome(run, vectors);
  expect(tally.details()).toEqual([]);
  expect(tally.passed).toBeGreaterThan(20);
  const [entry] = vectors[list];
  const changed = { [list]: [{ ...entry, message: `${entry.message}01` }], unknown: [entry] };
  expect(outcome(run, changed).failed).toBe(2);
});

test('the model that the other tests rely on gives the same vectors', () => {
  const strengthAt = { 168: 128, 136: 256, 72: 512 };
  const check = (entries, compute) => {
    for (const entry of entries) {
      const [key, name, customization, message] = ['key', 'name', 'custom', 'message'].map(
        (field) => (field in entry ? Buffer.from(entry[field], 'hex') : undefined),
      );
      const { rate, rounds, domain: suffix, output } = entry;
      const options = { key, name, customization, rate, rounds, suffix, length: output.length / 2 };
      expect(hex(compute(message, options))).toBe(output);
    }
  };
  const kmac = (hazardousForgeablePadding) => (message, options) =>
    model.kmac(strengthAt[options.rate], message, { ...options, hazardousForgeablePadding });
  check(wide.sponge, model.sponge);
  check(wide.cshake512, (message, options) => model.cshake(512, message, options));
  check([...wide.kmac512, ...wide.kmac_128_256], kmac(true));
  check(wide.standard.kmac, kmac(false));
  check(kpa.kpa, (message, options) => model.kpa(8 * options.key.length, message, options));
});
