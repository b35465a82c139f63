// Saved parts with a right checksum, made to get a false size or false bytes past an Outline.
import { turboshake128 } from '@noble/hashes/sha3-addons.js';
import { Outline, Part } from 'sha3-native/parts';
import { describe, expect, test } from 'vitest';
import { hex, noise, thrownBy } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';
import { bodyOf, fieldsOf, LEAF, leafDigest, seal, write } from './format.mjs';
import { outcomeOf, outlined } from './support.mjs';

const NONE = Buffer.alloc(0);
const refusalOf = (...args) => thrownBy(() => new Outline(...args));
const expectRefusal = (...args) => expect(refusalOf(...args).code).toBe('ERR_SHA3_MISMATCH');

describe('ParallelHash', () => {
  const [name, options] = ['parallelhash128', { blockSize: 32 }];
  const { message, digest } = outlined(name, options, 3 * 32 + 5);
  const fields = fieldsOf(name, options, message);
  const last = leafDigest(name, fields.tail);

  test('cannot pass its short last leaf off as a whole one', () => {
    // With leaves as long as digests, these bytes are as well formed as any.
    const forged = write({
      ...fields,
      size: 4 * 32,
      digests: [...fields.digests, last],
      tail: NONE,
    });
    expect(Part.importState(forged).size).toBe(4 * 32);
    expectRefusal(name, forged, digest, options);
  });

  test('cannot pass a short leaf off as a whole one before the last', () => {
    const forged = { ...fields, size: 4 * 32 + 1, digests: [...fields.digests, last] };
    expectRefusal(name, write({ ...forged, tail: Buffer.of(0) }), digest, options);
  });

  test('cannot claim larger leaves, which would move every offset', () => {
    const forged = write({ ...fields, blockSize: 64, size: 3 * 64 + 5 });
    expect(refusalOf(name, forged, digest, options).message).toContain('blockSize is 64, not 32');
    expectRefusal(name, forged, digest, { blockSize: 64 });
  });

  test('cannot move its leaves to another offset', () => {
    expect(refusalOf(name, write({ ...fields, offset: 32 }), digest, options).message).toContain(
      'starts at offset 32',
    );
  });

  test('has no change of a byte that lets another message pass', async () => {
    const body = bodyOf(fields);
    const accepted = [];
    for (let at = 0; at < body.length; at++) {
      const forged = seal(body.map((byte, i) => (i === at ? byte ^ 1 : byte)));
      try {
        accepted.push([at, new Outline(name, forged, digest, options)]);
      } catch (error) {
        expect(error.code).toBe('ERR_SHA3_MISMATCH');
      }
    }
    // Only its own `length`, which is never used, can be another.
    expect(accepted.map(([at]) => at - 1 - name.length)).toEqual([0, 1, 2]);
    for (const [, outline] of accepted)
      expect(await outcomeOf(outline.verify(message))).toEqual({ bytes: message });
  });
});

describe('KT128', () => {
  const name = 'kt128';
  const options = { customization: 'ours' };
  const suffix = Buffer.from('ours\x04\x01');

  // The customization and its length share the last leaf, fill it, or spill into another.
  describe.each([100, LEAF - 6, LEAF - 3, 0])('with %d bytes in the last leaf', (extra) => {
    const { message, digest } = outlined(name, options, 3 * LEAF + extra);
    const fields = fieldsOf(name, options, message);

    test('cannot count what follows the message as part of it', () => {
      const longer = Buffer.concat([message, suffix]);
      for (const end of [4, 6]) {
        const forged = fieldsOf(name, {}, longer.subarray(0, message.length + end));
        expectRefusal(name, write(forged), digest, options);
        expectRefusal(name, write(forged), digest);
      }
    });

    test('cannot count the end of the message as customization', () => {
      const customization = Buffer.concat([message.subarray(-1), Buffer.from('ours')]);
      const forged = fieldsOf(name, { customization }, message.subarray(0, -1));
      expectRefusal(name, write(forged), digest, options);
    });

    test('cannot give a digest for its last leaf', () => {
      const last = leafDigest(name, Buffer.concat([fields.tail, suffix]).subarray(0, LEAF));
      const forged = { ...fields, size: 4 * LEAF, digests: [...fields.digests, last], tail: NONE };
      expectRefusal(name, write(forged), digest, options);
    });
  });

  test('cannot give the digest of a leaf as a whole message', () => {
    const leaf = Buffer.concat([noise(99), Buffer.of(0)]);
    const forged = write(fieldsOf(name, {}, leaf.subarray(0, -1)));
    expect(new Outline(name, forged, turboshake128(leaf, { dkLen: 32, D: 0x07 })).size).toBe(99);
    expectRefusal(name, forged, leafDigest(name, leaf));
  });
});

describe('the parameters are those of the caller', () => {
  const { message, saved, digest } = outlined('kt128', {}, 3 * LEAF);

  test.each([
    ['kt256', {}],
    ['parallelhash128', {}],
    ['kt128', { customization: 'theirs' }],
    ['kt128', { length: 8 }],
  ])('so a true digest of %s %j does not pass as one of plain KT128', (name, options) => {
    const other = outlined(name, options, 3 * LEAF);
    expectRefusal('kt128', other.saved, other.digest);
    expectRefusal('kt128', other.saved, other.digest.subarray(0, 32));
  });

  test('so a part that names others serves any digest of its message', () => {
    const options = { customization: 'ours', length: 64 };
    expect(new Outline('kt128', saved, references.kt128(message, options), options).size).toBe(
      3 * LEAF,
    );
  });

  test('so no prefix of the digest will do', () => {
    for (const length of [0, 1, 31]) expectRefusal('kt128', saved, digest.subarray(0, length));
    expect(refusalOf('kt128', saved, '', { length: 0 }).code).toBe('ERR_OUT_OF_RANGE');
    expect(new Outline('kt128', saved, hex(digest).slice(0, 32), { length: 16 }).size).toBe(
      3 * LEAF,
    );
  });

  test('and a damaged part is a mismatch too, with its cause', () => {
    expect(refusalOf('kt128', saved.subarray(0, -1), digest)).toMatchObject({
      code: 'ERR_SHA3_MISMATCH',
      cause: { code: 'ERR_SHA3_STATE_TRUNCATED' },
    });
  });
});
