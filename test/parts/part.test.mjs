import fc from 'fast-check';
import { Part } from 'sha3-native/parts';
import { expect, test } from 'vitest';
import { hex, noise } from '../support/bytes.mjs';
import { forAll } from '../support/property.mjs';
import { references } from '../support/references.mjs';
import { places, reload, schemes, toPlace } from './support.mjs';

test('parts that are cut anywhere, and joined in any order and grouping, give the digest', () =>
  forAll(
    {
      scheme: schemes,
      size: places(20),
      cuts: fc.array(places(20), { maxLength: 6 }),
      choices: fc.infiniteStream(fc.nat()),
    },
    async ({ scheme: { name, options, leafSize }, size, cuts, choices }) => {
      const choose = (count) => choices.next().value % count;
      const message = noise(toPlace(size, leafSize));
      const starts = [0, ...cuts.map((cut) => toPlace(cut, leafSize) % (message.length + 1))];
      starts.sort((a, b) => a - b);
      const parts = [];
      for (const [i, offset] of starts.entries()) {
        const part = new Part(name, { ...options, offset });
        const bytes = message.subarray(offset, starts[i + 1]);
        const middle = choose(bytes.length + 1);
        for (const piece of [bytes.subarray(0, middle), bytes.subarray(middle)])
          await (choose(2) ? part.update(piece) : part.updateAsync(piece));
        expect([part.offset, part.size]).toEqual([offset, bytes.length]);
        parts.push(choose(2) ? reload(part) : part);
      }
      while (parts.length > 1) {
        const at = choose(parts.length - 1);
        const group = parts.splice(at, 2 + choose(3));
        const shuffled = [];
        while (group.length > 0) shuffled.push(...group.splice(choose(group.length), 1));
        parts.splice(at, 0, (choose(2) ? reload : (part) => part)(Part.join(shuffled)));
      }
      expect(parts[0].digest('hex')).toBe(hex(references[name](message, options)));
      expect(hex(parts[0].exportState())).toBe(
        hex(new Part(name, options).update(message).exportState()),
      );
    },
  ));
