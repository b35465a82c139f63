import { createSecretKey, generateKeyPairSync } from 'node:crypto';
import { deriveDeviceKey } from 'sha3-native/hkds';
import { expect, test } from 'vitest';
import { noise } from '../support/bytes.mjs';
import { System } from './support.mjs';

test.each([128, 256, 512])('secret KeyObjects serve as every key in mode %i', async (mode) => {
  const system = new System(mode);
  const { deviceId, masterKey } = system;
  const [bdk, stk] = [masterKey.bdk, masterKey.stk].map((key) => createSecretKey(key));
  const deviceKey = system.deviceKey(deviceId);
  expect(deriveDeviceKey(mode, bdk, deviceId)).toEqual(deviceKey);

  const client = await system.manualClient(0, { deviceKey: createSecretKey(deviceKey) });
  const message = await client.encrypt(noise(16));
  expect(system.server({ masterKey: { bdk, stk } }).decrypt(message)).toEqual(noise(16));
});

test.each([
  [createSecretKey(noise(16)), 'bdk must have 32 bytes, not 16'],
  [
    generateKeyPairSync('ed25519').privateKey,
    'bdk must be a secret KeyObject, not half of a key pair',
  ],
  ['a'.repeat(32), 'not a string'],
])('another key is refused: case %#', (key, message) => {
  expect(() => deriveDeviceKey(256, key, noise(12))).toThrow(message);
});
