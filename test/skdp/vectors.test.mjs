import { expect, test } from 'vitest';
import { run } from '../conformance/sets/skdp.mjs';
import { Tally } from '../conformance/tally.mjs';
import { readVectors } from '../support/bytes.mjs';

const vectors = readVectors('qsc/skdp.json');

test("every one of the reference's known answers", () => {
  const tally = new Tally();
  run({ text: JSON.stringify(vectors) }, tally);
  expect(tally.details()).toEqual([]);
  expect(tally.passed).toBe(Object.values(vectors).filter(Array.isArray).flat().length);
});
