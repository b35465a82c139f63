import * as api from 'sha3-native';
import { expect, test } from 'vitest';
import { hex, readVectors } from '../support/bytes.mjs';
import { cubeHash } from '../support/references.mjs';

const { cases } = readVectors('core.json');

test.each([...new Set(cases.map(({ algorithm }) => algorithm))])('%s', (name) => {
  const bound = api[name.replace('sha3-', 'sha3_').replace('-', '')];
  for (const { options, size, digest } of cases.filter(({ algorithm }) => algorithm === name)) {
    const message = Uint8Array.from({ length: size }, (_, i) => i % 251);
    expect(hex(api.hash(name, name.startsWith('tuple') ? [message] : message, options))).toBe(
      digest,
    );
    if (bound) expect(bound(message, { ...options, encoding: 'hex' })).toBe(digest);
  }
});

test('CubeHash, and the reference that other tests use', () => {
  for (const { bits, message, digest, ...options } of readVectors('cubehash.json')) {
    expect(new api.CubeHash(bits, options).update(message, 'hex').hexdigest()).toBe(digest);
    expect(hex(cubeHash(Buffer.from(message, 'hex'), bits, options))).toBe(digest);
  }
});

test.each([
  [{ rounds: 8, blockSize: 1 }, '38d1e8a22d7baac6fd5262d83de89cacf784a02caa866335299987722aeabc59'],
  [{}, '44c6de3ac6c73c391bf0906cb7482600ec06b216c7c54a2a8688a6a42676577d'],
  [
    { initRounds: 16, finalRounds: 32 },
    '67dfa7b6b3cb27c58c19db1d7bbb7c4596913e25f228ddfb9910ddf3c5cad2eb',
  ],
  [{ rounds: 1, blockSize: 1 }, '80f72e07d04ddadb44a78823e0af2ea9f72ef3bf366fd773aa1fa33fc030e5cb'],
])('the named CubeHash variant %j', (options, digest) => {
  expect(new api.CubeHash(256, options).hexdigest()).toBe(digest);
  expect(api.hash('cubehash-256', '', { ...options, encoding: 'hex' })).toBe(digest);
});

test("the 288-bit digest with FIPS 202's suffix", () => {
  expect(new api.Sponge({ rate: 128, suffix: 0x06 }).hexdigest(36)).toBe(
    '8efed5b991844f8c7ce3eb6351ed4014e2dfce6eeadae0789c98f68f5a88621ffe1bc89f',
  );
});
