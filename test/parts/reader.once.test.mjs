import { Digest, importState } from 'sha3-native';
import { Part } from 'sha3-native/parts';
import { expect, test } from 'vitest';
import { hex, noise, thrownBy } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';
import { fieldsOf, LEAF, write } from './format.mjs';
import { fuzz } from './fuzzer.mjs';

const codeOf = (saved) => thrownBy(() => Part.importState(saved)).code;

const fields = fieldsOf('parallelhash128', { blockSize: 8, offset: 5 }, noise(40));
const saved = write(fields);

test('finds every changed byte, every truncation, and bytes after the end', () => {
  expect(Part.importState(saved).size).toBe(40);
  for (let at = 0; at < saved.length; at++) {
    expect(codeOf(saved.subarray(0, at))).toBe('ERR_SHA3_STATE_TRUNCATED');
    const code = codeOf(saved.map((byte, i) => (i === at ? byte ^ 4 : byte)));
    expect(code).toMatch(at < 16 ? /^ERR_SHA3_STATE_/ : 'ERR_SHA3_STATE_DAMAGED');
  }
  expect(codeOf(Buffer.concat([saved, Buffer.of(10)]))).toBe('ERR_SHA3_STATE_INVALID');
});

test('says that a version or an algorithm is from a newer release', () => {
  expect(codeOf(write(fields, { version: 2 }))).toBe('ERR_SHA3_STATE_VERSION');
  expect(codeOf(write({ ...fields, name: 'kt512' }))).toBe('ERR_SHA3_STATE_VERSION');
});

test.each([
  { size: 39 },
  { size: 41 },
  { size: 2 ** 52 },
  { size: 2n ** 64n - 1n },
  { offset: 2 ** 53 - 3 },
  { offset: 2 ** 53 },
  { blockSize: 0 },
  { blockSize: 2 ** 31 - 1 },
  { blockSize: 2 ** 31 },
  { name: 'kt128' },
  { length: 2 ** 20 + 1 },
])('refuses %o under a right checksum', (change) => {
  expect(codeOf(write({ ...fields, ...change }))).toBe('ERR_SHA3_STATE_INVALID');
});

test('takes no memory for what a part only claims', () => {
  const huge = write(fieldsOf('parallelhash128', { blockSize: 2 ** 31 - 1 }, noise(3)));
  const before = process.memoryUsage().arrayBuffers;
  const parts = Array.from({ length: 10 }, () => Part.importState(huge).update('more'));
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 20);
  expect(parts[0].size).toBe(7);
});

test('keeps no view of what it was given', () => {
  const message = noise(3 * LEAF + 5);
  for (const Memory of [ArrayBuffer, SharedArrayBuffer]) {
    const whole = new Part('kt128').update(message).exportState();
    const bytes = new Uint8Array(new Memory(whole.length + 3), 3);
    bytes.set(whole);
    const part = Part.importState(new DataView(bytes.buffer, 3));
    bytes.fill(0);
    expect(part.digest('hex')).toBe(hex(references.kt128(message)));
  }
});

test('does not mix up saved parts and saved states', () => {
  expect(codeOf(new Digest('sha3_256').exportState())).toBe('ERR_SHA3_STATE_INVALID');
  expect(thrownBy(() => importState(saved)).code).toBe('ERR_SHA3_STATE_INVALID');
  for (const value of [saved.toString('base64'), undefined, saved.toJSON()])
    expect(codeOf(value)).toBe('ERR_INVALID_ARG_TYPE');
});

test('gives a coded error or a sound part for whatever the fuzzer makes, and no false outline', async () => {
  const outcomes = await fuzz(process.env.SHA3_TEST_SEED ?? 202, 1500);
  const errors = ['DAMAGED', 'INVALID', 'TRUNCATED', 'VERSION'].map((e) => `ERR_SHA3_STATE_${e}`);
  expect(Object.keys(outcomes).sort()).toEqual([...errors, 'imported', 'outlined', 'refused']);
});
