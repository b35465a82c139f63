// What programs written for node:crypto pass.
import { createSecretKey, generateKeyPairSync } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  CSX,
  HazardousCshakeGenerator,
  HazardousKeyedSponge,
  HazardousKPA,
  KMAC,
  KPA,
  QMAC,
  RCS,
} from 'sha3-native/qsc';
import { expect, test } from 'vitest';
import { noise, temporaryDirectory } from '../support/bytes.mjs';

const directory = temporaryDirectory();
const bytes = noise(64, 'key');
const secret = createSecretKey(bytes);
const options = { messageNumber: 1 };

test.each([
  ['new CSX', (key) => new CSX('encrypt', key, options).transform('abc')],
  ['new RCS', (key) => new RCS('encrypt', key, options).transform('abc')],
  ['CSX.seal', (key) => CSX.open(bytes, CSX.seal(key, 'abc'))],
  ['RCS.open', (key) => RCS.open(key, RCS.seal(bytes, 'abc'))],
  ['QMAC', (key) => new QMAC(key, noise(32)).feed('abc').tag()],
  ['KMAC', (key) => new KMAC('kmac256', 32, key).update('abc').digest()],
  ['KPA', (key) => new KPA('kpa512', 64, key).update('abc').digest()],
  [
    'HazardousCshakeGenerator',
    (key) => new HazardousCshakeGenerator('cshake256', key).squeezeBlocks(1),
  ],
  ['HazardousKPA', (key) => new HazardousKPA(key).update('abc').finish(32)],
  [
    'HazardousKeyedSponge',
    (key) => new HazardousKeyedSponge({ key, rate: 136 }).update('abc').finish(32),
  ],
])('%s takes a secret KeyObject as its bytes', (_, use) => {
  expect(use(secret)).toEqual(use(bytes));
});

test('so do files', async () => {
  const [plain, sealed, opened] = ['plain', 'sealed', 'opened'].map((name) =>
    join(directory, name),
  );
  writeFileSync(plain, 'abc');
  await CSX.encryptFile(secret, plain, sealed);
  await CSX.decryptFile(bytes, sealed, opened);
  expect(readFileSync(opened, 'utf8')).toBe('abc');
});

test('a KeyObject of another length or kind is refused', () => {
  expect(() => CSX.seal(createSecretKey(noise(32)), '')).toThrow('key must be 64 bytes, not 32');
  expect(() => CSX.seal(generateKeyPairSync('ed25519').privateKey, '')).toThrow(TypeError);
});

test.each([
  ['QMAC', () => new QMAC(bytes, noise(32)), 'feed', (mac) => mac.tag()],
  ['HazardousKPA', () => new HazardousKPA(bytes), 'update', (mac) => mac.finish(32)],
])('%s can be fed by forEach', (_, create, method, finish) => {
  const mac = create();
  ['a', 'bc'].forEach(mac[method], mac);
  expect(finish(mac)).toEqual(finish(create()[method]('a')[method]('bc')));
  expect(() => create()[method]('a', 'hex')).toThrow('Too many arguments');
});
