import {
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { cshake256 } from '@noble/hashes/sha3-addons.js';
import { Sha3Error } from 'sha3-native';
import * as api from 'sha3-native/skdp';
import { describe, expect, test } from 'vitest';
import { hex, noise, readVectors, temporaryDirectory, thrownBy } from '../support/bytes.mjs';
import { makeKeys, Pair } from './sessions.mjs';

const { DeviceKey, MasterKey, ServerKey } = api;
const CLASSES = { master: MasterKey, server: ServerKey, device: DeviceKey };
const secretOf = (key) => key.serialize().subarray(16, -8);

test('classes keep their names, and are the same through require', () => {
  const required = createRequire(import.meta.url)('sha3-native/skdp');
  for (const [name, value] of Object.entries(required)) {
    expect(value.name).toBe(name);
    expect(api[name]).toBe(value);
  }
  expect(api.SkdpError.prototype).toBeInstanceOf(Sha3Error);
});

test('keys derive as cSHAKE256 says, under ids that extend their parents', () => {
  const { master, server, device } = makeKeys();
  const derive = (parent, id) =>
    cshake256(secretOf(parent), {
      NISTfn: Buffer.from('r01-skdp-rcs256-keccak256\0'),
      personalization: Buffer.from(id, 'hex'),
      dkLen: 32,
    });
  expect(hex(secretOf(server))).toBe(hex(derive(master, server.id.slice(0, 24))));
  expect(hex(secretOf(device))).toBe(hex(derive(server, device.id)));
  expect(master.id).toMatch(/^[\da-f]{8}0{24}$/);
  expect(server.id).toMatch(new RegExp(`^${master.id.slice(0, 8)}[\\da-f]{16}0{8}$`));
  expect(device.id.slice(0, 16)).toBe(server.id.slice(0, 16));
  expect(server.deriveDeviceKey().id).not.toBe(device.id);
  for (const id of [device.id.toUpperCase(), Buffer.from(device.id, 'hex')])
    expect(server.deriveDeviceKey({ id }).serialize()).toEqual(device.serialize());
});

test('a lifetime passes down to derived keys', () => {
  const clock = () => 1000.9;
  const master = MasterKey.generate({ strength: 512, lifetime: 50, clock });
  const device = master.deriveServerKey({ clock }).deriveDeviceKey({ clock });
  expect(device).toMatchObject({ strength: 512, expiry: 1050 });
  expect(MasterKey.generate({ clock }).expiry).toBe(1000 + 31_536_000);
  expect(thrownBy(() => master.deriveServerKey()).code).toBe('ERR_SHA3_SKDP_KEY_EXPIRED');
});

test('the largest expiry survives parsing and deriving', () => {
  const server = ServerKey.parse(makeKeys().server.serialize().fill(0xff, 48));
  expect(hex(server.deriveDeviceKey().serialize().subarray(48))).toBe('ff'.repeat(8));
});

test('a key shows no secret, and shares no memory with its bytes', () => {
  const { device } = makeKeys();
  const { id, expiry } = device;
  expect(JSON.parse(JSON.stringify(device))).toEqual({ id, strength: 256, expiry });
  expect(inspect(device, { showHidden: true, depth: 9 })).not.toMatch(/Buffer|Uint8Array/);
  const bytes = device.serialize();
  const parsed = DeviceKey.parse(bytes);
  bytes.fill(0);
  expect(parsed.serialize()).toEqual(device.serialize());
  expect(hex(secretOf(parsed))).not.toBe('00'.repeat(32));
});

test.each([1, 2, 3, 4, 5, 6])(
  'a key destroyed before handshake packet %i establishes nothing',
  (count) => {
    const pair = new Pair().runTo(count);
    pair.keys.device.destroy();
    pair.keys.server[Symbol.dispose]();
    const { error } = pair.receiver.receive(pair.packets.at(-1));
    expect(error.cause.code).toBe('ERR_SHA3_DESTROYED');
    expect(thrownBy(() => pair.keys.device.serialize()).code).toBe('ERR_SHA3_DESTROYED');
  },
);

const { master, server, device } = makeKeys();
test.each([
  [() => MasterKey.generate({ strength: '256' }), /256 or 512/],
  [() => MasterKey.generate({ lifetime: 0 }), /lifetime/],
  [() => MasterKey.generate({ days: 3 }), /"days"/],
  [() => MasterKey.generate({ id: 'my server' }), /32 hex digits/],
  [() => MasterKey.generate({ id: noise(4) }), /16 bytes, not 4/],
  [() => MasterKey.generate({ clock: Date.now }), /in seconds/],
  [() => MasterKey.generate({ random: () => noise(31) }), /random bytes/],
  [() => master.deriveServerKey({ id: noise(16) }), /master's first 4 bytes/],
  [() => server.deriveDeviceKey({ id: master.id }), /server's first 8 bytes/],
  [() => server.deriveDeviceKey(device.id), /options must be/],
  [() => DeviceKey.parse(hex(device.serialize())), /not a string/],
  [() => DeviceKey.parse(noise(55)), /56 or 88 raw bytes, and this has 55/],
  [() => ServerKey.parse(device.serialize()), /that of a device key/],
  [() => MasterKey.parse(server.serialize()), /that of a server key/],
  [() => new DeviceKey(device.serialize()), /not made with new/],
])('refuses %s', (call, message) => {
  expect(thrownBy(call)).toMatchObject({
    code: expect.stringMatching(/^ERR_/),
    message: expect.stringMatching(message),
  });
});

describe('key files', () => {
  const root = temporaryDirectory();
  const folder = (name) => {
    mkdirSync(join(root, name));
    return join(root, name);
  };

  test("the reference's files open, and ours are the same bytes", async () => {
    const directory = folder('fixtures');
    for (const [i, fixture] of readVectors('qsc/skdp.json').keys.entries()) {
      for (const [kind, Key] of Object.entries(CLASSES)) {
        const path = join(directory, `${kind}${i}`);
        writeFileSync(path, fixture[`${kind}_key`], 'hex');
        const key = await Key.load(path);
        expect(key).toBeInstanceOf(Key);
        expect(key).toMatchObject({ strength: fixture.strength, expiry: fixture.now + 31_536_000 });
        await key.save(pathToFileURL(`${path}.copy`));
        expect(readFileSync(`${path}.copy`, 'hex')).toBe(fixture[`${kind}_key`]);
        if (process.platform !== 'win32') expect(statSync(`${path}.copy`).mode & 0o777).toBe(0o600);
      }
    }
  });

  test('of many racing writers one wins, and nothing is overwritten or left over', async () => {
    const directory = folder('race');
    const path = join(directory, 'key');
    const keys = Array.from({ length: 6 }, () => server.deriveDeviceKey());
    const results = await Promise.allSettled(keys.map((key) => key.save(path)));
    const codes = results.map(({ reason }) => reason?.code);
    expect(codes.filter((code) => code === 'EEXIST')).toHaveLength(5);
    expect(readFileSync(path)).toEqual(keys[codes.indexOf(undefined)].serialize());
    expect(readdirSync(directory)).toEqual(['key']);
  });

  test.skipIf(process.platform === 'win32')('a dangling link is not followed', async () => {
    const directory = folder('link');
    symlinkSync('elsewhere', join(directory, 'key'));
    await expect(device.save(join(directory, 'key'))).rejects.toMatchObject({ code: 'EEXIST' });
    expect(readdirSync(directory)).toEqual(['key']);
  });

  test('a file that is no key is refused by name', async () => {
    const path = join(folder('wrong'), 'key');
    await expect(DeviceKey.load(path)).rejects.toMatchObject({ code: 'ENOENT', path });
    await expect(DeviceKey.load(root)).rejects.toMatchObject({ code: 'EISDIR' });
    await expect(DeviceKey.load(3)).rejects.toThrow(TypeError);
    const bytes = device.serialize();
    for (const content of ['', hex(bytes), Buffer.concat([bytes, Buffer.of(10)]), noise(9999)]) {
      writeFileSync(path, content);
      await expect(DeviceKey.load(path)).rejects.toMatchObject({
        code: 'ERR_SHA3_SKDP_BAD_KEY',
        message: expect.stringContaining(path),
      });
    }
  });
});
