import { hash, hashAsync, hashMany, hashManyAsync, HazardousKPA, KPA } from 'sha3-native/qsc';
import { describe, expect, test } from 'vitest';
import { hex, noise } from '../../support/bytes.mjs';
import * as model from './model.mjs';

describe.each([128, 256, 512])('kpa%i', (strength) => {
  const name = `kpa${strength}`;
  const rate = model.RATES[strength];
  const stripe = 8 * rate;
  const key = noise(strength / 8, 'key');
  const expected = (message, options) =>
    hex(model.kpa(strength, message, { key, length: strength / 8, ...options }));

  test('takes a message cut at any byte, from any alignment', () => {
    const message = noise(2 * stripe + 14).subarray(3);
    const tag = expected(message);
    const kpa = new KPA(name, strength / 8, key);
    for (let cut = 0; cut <= message.length; cut++) {
      kpa.reset().update(message.subarray(0, cut)).update(message.subarray(cut));
      expect(kpa.hexdigest(), `cut at ${cut}`).toBe(tag);
    }
  });

  test('batches short messages that end in each leaf, in groups of every size', async () => {
    const sizes = Array.from({ length: 8 }, (_, leaf) =>
      [1, rate - 1, rate].map((part) => leaf * rate + part),
    );
    const messages = [...sizes.flat(), 5, stripe, 7, 0, 9, stripe + 1].map((size) => noise(size));
    for (const length of [4, rate, 2 * rate + 1]) {
      const tags = messages.map((message) => expected(message, { length }));
      const options = { key, length, encoding: 'hex' };
      for (let count = 1; count <= messages.length; count++)
        expect(hashMany(name, messages.slice(0, count), options)).toEqual(tags.slice(0, count));
      expect(await hashManyAsync(name, Array(20).fill(messages).flat(), options)).toEqual(
        Array(20).fill(tags).flat(),
      );
    }
  });

  test('batches messages that have their own keys and customizations', async () => {
    const messages = [0, 1, rate, stripe, 40_000].map((size) => noise(size));
    const keys = messages.map((_, i) => noise(strength / 8, i));
    const customizations = messages.map((_, i) => 'S'.repeat(50 * i));
    const options = { key: keys, customization: customizations, encoding: 'hex' };
    const tags = messages.map((message, i) =>
      expected(message, { key: keys[i], customization: customizations[i] }),
    );
    expect(hashMany(name, messages, options)).toEqual(tags);
    const output = Buffer.alloc(tags.join('').length / 2);
    const into = { ...options, encoding: undefined, output, threads: 2 };
    expect(hashMany(name, messages, into)).toBe(output);
    expect(output.toString('hex')).toBe(tags.join(''));
    expect(await hashManyAsync(name, messages, options)).toEqual(tags);
  });

  test('carries its leaves into the next message only as HazardousKPA', () => {
    const message = noise(100);
    const chain = new HazardousKPA(key);
    const next = () => hex(chain.update(message).finish(strength / 8));
    expect(next()).toBe(expected(message));
    expect(next()).not.toBe(expected(message));
  });
});

test('a message of several slices gives one tag on and off the event loop', async () => {
  const options = { key: noise(16), length: 16 };
  const message = noise(2 ** 21 + 5);
  const tag = model.kpa(128, message, options);
  expect(hash('kpa128', message, options)).toEqual(tag);
  expect(await hashAsync('kpa128', message, options)).toEqual(tag);
});
