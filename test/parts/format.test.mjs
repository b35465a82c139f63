import { Outline, Part } from 'sha3-native/parts';
import { describe, expect, test } from 'vitest';
import { hex, noise, readVectors } from '../support/bytes.mjs';
import { forAll } from '../support/property.mjs';
import { references } from '../support/references.mjs';
import { fieldsOf, write } from './format.mjs';
import { pattern, places, schemes, toPlace } from './support.mjs';

test('a saved part has the documented bytes', () =>
  forAll(
    { scheme: schemes, offset: places(2 ** 30), size: places(4) },
    ({ scheme: { name, options, leafSize }, offset, size }) => {
      const placed = { ...options, offset: toPlace(offset, leafSize) };
      const bytes = noise(toPlace(size, leafSize));
      const saved = new Part(name, placed).update(bytes).exportState();
      expect(hex(saved)).toBe(hex(write(fieldsOf(name, placed, bytes))));
    },
    40,
  ));

describe.each(readVectors('parts/version-1.json'))('version 1 of $algorithm', (fixture) => {
  const { algorithm, options, size, digest } = fixture;
  const saved = fixture.parts.map((text) => Buffer.from(text, 'base64'));

  test('opens, and is still what is written', () => {
    const parts = saved.map((bytes) => Part.importState(bytes));
    expect(hex(references[algorithm](pattern(size), options))).toBe(digest);
    const whole = Part.join(parts);
    expect(whole.digest('hex')).toBe(digest);
    expect(new Outline(algorithm, whole.exportState(), digest, options).size).toBe(size);
    for (const [i, { offset, size: length }] of parts.entries()) {
      const bytes = pattern(size).subarray(offset, offset + length);
      expect(new Part(algorithm, { ...options, offset }).update(bytes).exportState()).toEqual(
        saved[i],
      );
    }
  });
});
