import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { Digest, importState, Sha3Error } from 'sha3-native';
import { describe, expect, test } from 'vitest';
import { hex, noise, readVectors, thrownBy } from '../support/bytes.mjs';
import { forAll } from '../support/property.mjs';
import { objectFor, stateCases } from './state-cases.mjs';

// Written by the release that introduced the format. Never regenerate it: add a file for a new version.
const version1 = readVectors('states/version-1.json');

describe.each(Object.entries(stateCases))('%s', (title, stateCase) => {
  const { create, reference, size, squeezed, bitsShort, isTuple } = stateCase;
  const message = noise(size);
  const isXof = squeezed !== undefined;

  test('opens from version 1, whole', () => {
    const object = importState(Buffer.from(version1[title], 'hex'));
    const length = isXof ? 40 : create().digestLength;
    const result = () => object.hexdigest(isXof ? length : undefined);
    expect(object.constructor).toBe(create().constructor);
    expect(result()).toBe(hex(reference(message, length)));
    if (isXof)
      expect(object.hexSqueeze(200)).toBe(
        hex(reference(message, squeezed + 200).subarray(squeezed)),
      );
    if (bitsShort) return;
    const more = noise(isTuple || size < 8000 ? 300 : 70_000);
    object.update(more);
    expect(result()).toBe(
      hex(reference(isTuple ? [message, more] : Buffer.concat([message, more]), length)),
    );
    object.reset().update(more);
    expect(result()).toBe(hex(reference(more, length)));
  });

  test('is the same on every back end', () => {
    expect(hex(objectFor(stateCase, message).exportState())).toBe(version1[title]);
  });
});

describe('a state that cannot be trusted', () => {
  const state = new Digest('sha3_256', 'abc').exportState();
  const codeOf = (bytes) => thrownBy(() => importState(bytes)).code;
  const changed = (bytes, at, change) =>
    Buffer.from(bytes.map((byte, i) => (i === at ? change(byte) : byte)));
  function withNewChecksum(bytes) {
    createHash('sha3-256')
      .update(bytes.subarray(0, -32))
      .digest()
      .copy(bytes, bytes.length - 32);
    return bytes;
  }

  test('is refused with the cause', () => {
    for (let length = 0; length < state.length; length++)
      expect(codeOf(state.subarray(0, length))).toBe('ERR_SHA3_STATE_TRUNCATED');
    for (let at = 0; at < state.length; at++) {
      expect(codeOf(changed(state, at, (byte) => byte ^ 1))).toMatch(
        at < 16 ? /^ERR_SHA3_STATE_/ : 'ERR_SHA3_STATE_DAMAGED',
      );
    }
    expect(codeOf(changed(state, 7, () => 2))).toBe('ERR_SHA3_STATE_VERSION');
    expect(codeOf(withNewChecksum(changed(state, 17, () => 0x7a)))).toBe('ERR_SHA3_STATE_VERSION');
    expect(codeOf(Buffer.concat([state, Buffer.of(0)]))).toBe('ERR_SHA3_STATE_INVALID');
    expect(codeOf(noise(500))).toBe('ERR_SHA3_STATE_INVALID');
    expect(codeOf(state.toString('hex'))).toBe('ERR_INVALID_ARG_TYPE');
  });

  test('is refused or usable even when its checksum was forged', () => {
    let refused = 0;
    const edits = fc.array(fc.tuple(fc.oneof(fc.nat(60), fc.nat(1300)), fc.nat(255)), {
      minLength: 1,
      maxLength: 3,
    });
    return forAll(
      { saved: fc.constantFrom(...Object.values(version1)), edits },
      ({ saved, edits }) => {
        const bytes = Buffer.from(saved, 'hex');
        for (const [at, value] of edits) bytes[16 + (at % (bytes.length - 48))] = value;
        let object;
        try {
          object = importState(withNewChecksum(bytes));
        } catch (error) {
          expect([error instanceof Sha3Error, error.code]).toEqual([
            true,
            expect.stringMatching(/^ERR_SHA3_STATE_/),
          ]);
          refused++;
          return;
        }
        const isXof = object.digestLength === 0 || object.name.startsWith('SHAKE');
        if (isXof) expect(object.squeeze(300)).toHaveLength(300);
        else if (object.digestLength < 1e5)
          expect(object.digest()).toHaveLength(object.digestLength);
        expect(object.reset().update(noise(300)).exportState().length).toBeGreaterThan(200);
      },
      1500,
    ).then(() => expect(refused).toBeGreaterThan(100));
  });
});
