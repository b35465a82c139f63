// Errors give advice that is safe to follow, and a profile names nothing falsely.
import { execFileSync } from 'node:child_process';
import crypto from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { backend, createHash, createHmac, Digest, hash, HMAC } from 'sha3-native';
import { expect, test } from 'vitest';
import { hex, noise, thrownBy } from '../support/bytes.mjs';

const root = join(import.meta.dirname, '../..');
const messagesFor = (name) =>
  [createHash, createHmac, hash, () => new Digest(name), () => new HMAC(name, 'key')].map(
    (call) => thrownBy(() => call(name)).message,
  );

test.each([
  ...['sha224', 'sha256', 'SHA-384', 'sha512', 'sha512-256', 'SHA-512/224', 'sha2-256'],
  ...['hmac-sha256', 'RSA-SHA256'],
])('%s is called SHA-2, and no SHA-3 name is offered for it', (name) => {
  for (const message of messagesFor(name)) {
    expect(message).toMatch(/SHA-2.*node:crypto/);
    expect(message).not.toContain('sha3-');
  }
});

test.each(['md5', 'SHA-1', 'ripemd160', 'blake2b512', 'sm3'])(
  '%s is left to node:crypto',
  (name) => {
    for (const message of messagesFor(name)) expect(message).toMatch(/no part of SHA-3.*node:cry/);
  },
);

test.each(['sha3-255', 'sha3', 'RSA-SHA3-256'])('%s is offered the nearest names', (name) => {
  expect(thrownBy(() => createHash(name)).message).toMatch(/nearest names are .*sha3-256/);
});

test('the advice for a CryptoKey works for one that cannot be exported', async () => {
  const algorithm = { name: 'HMAC', hash: 'SHA-256' };
  const key = await crypto.subtle.importKey('raw', noise(32), algorithm, false, ['sign']);
  expect(thrownBy(() => hash('hmac-sha3-256', 'a', { key })).message).toContain('KeyObject.from');
  expect(hex(hash('hmac-sha3-256', 'a', { key: crypto.KeyObject.from(key) }))).toBe(
    crypto.createHmac('sha3-256', noise(32)).update('a').digest('hex'),
  );
});

test('the type ErrorCode lists every code of ours that the source names', () => {
  const list = 'lib/core/error-codes.ts';
  const codesIn = (path) =>
    readFileSync(join(root, path), 'utf8').match(/(?<=['"])ERR_SHA3_\w+(?=['"])/g) ?? [];
  const named = ['lib', 'native']
    .flatMap((top) => readdirSync(join(root, top), { recursive: true }).map((p) => join(top, p)))
    .filter((path) => /\.(ts|cc|h)$/.test(path))
    .flatMap(codesIn);
  const listed = codesIn(list);
  expect(named.length).toBeGreaterThan(listed.length);
  expect(named.filter((code) => !listed.includes(code))).toEqual([]);
});

// Only a profiler that starts after the addon has loaded, as a debugger's does, sees native frames.
const PROFILE = `
const { hash, hashMany } = require('sha3-native');
const session = new (require('node:inspector').Session)();
const data = Buffer.alloc(2 ** 24);
session.connect();
session.post('Profiler.enable');
session.post('Profiler.start');
hash('sha3-256', data);
hashMany('sha3-256', { data, size: 4096 });
session.post('Profiler.stop', (_, { profile }) => console.log(JSON.stringify(profile.nodes)));`;

test.skipIf(backend.name === 'wasm')("a profile gives no native frame another's name", () => {
  const nodes = JSON.parse(execFileSync(process.execPath, ['-e', PROFILE], { cwd: root }));
  const [busiest] = nodes.sort((a, b) => b.hitCount - a.hitCount);
  expect(busiest.callFrame.functionName).toBe('(Node-API call)');
});
