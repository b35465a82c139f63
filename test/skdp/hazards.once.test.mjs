// One group for each hazard of the reference, numbered as in docs/skdp.md.
import { readFileSync } from 'node:fs';
import { cshake256 } from '@noble/hashes/sha3-addons.js';
import { sha3_256 } from '@noble/hashes/sha3.js';
import { RCS } from 'sha3-native/qsc';
import { DeviceKey, ReplayMemory, ServerKey, ServerSession } from 'sha3-native/skdp';
import { describe, expect, test, vi } from 'vitest';
import { noise, thrownBy } from '../support/bytes.mjs';
import {
  closePacket,
  errorPacket,
  established,
  flipped,
  HEADER,
  LAST_SEQUENCE,
  makeKeys,
  packet,
  Pair,
} from './sessions.mjs';

const manual = readFileSync(new URL('../../docs/skdp.md', import.meta.url), 'utf8');
const STEPS = [1, 2, 3, 4, 5, 6];

test('S1: a recording and the device key give the plaintext, as the manual warns', () => {
  const { client, keys, packets } = established();
  const recorded = client.send('not for ever');
  const personalization = sha3_256(packets[0].subarray(HEADER));
  const expand = (secret) => cshake256(secret, { personalization, dkLen: 64 });
  const mask = expand(keys.device.serialize().subarray(16, 48));
  const keyAndNonce = expand(
    Buffer.from(packets[2].subarray(HEADER, -32)).map((byte, i) => byte ^ mask[i]),
  );
  const cipher = new RCS('decrypt', keyAndNonce.subarray(0, 32), {
    nonce: keyAndNonce.subarray(32),
  });
  const open = (bytes) =>
    cipher.setAssociatedData(bytes.subarray(0, HEADER)).transform(bytes.subarray(HEADER));
  open(packets[4]);
  expect(open(recorded).toString()).toBe('not for ever');
  expect(manual).toMatch(/no forward secrecy/i);
});

describe('S2: replays', () => {
  const replayTo = (pair, options) => {
    const server = new ServerSession({ key: pair.keys.server, clock: () => pair.now, ...options });
    server.receive(Buffer.concat([pair.packets[0], pair.packets[2], pair.packets[4]]));
    return server;
  };

  test('a recording works against a server with no memory of it, which is the hazard', () => {
    expect(replayTo(established(), { replayMemory: new ReplayMemory() }).state).toBe('established');
  });

  test('servers with copies of one key share a memory by default', () => {
    const pair = established({ server: { replayMemory: undefined } });
    const { error } = replayTo(pair, { key: ServerKey.parse(pair.keys.server.serialize()) });
    expect(error).toMatchObject({ code: 'ERR_SHA3_SKDP_REPLAY', reason: 'kex_auth_failure' });
  });

  test.each([-60, 0, 60])(
    'with a client %i s ahead, it is remembered until it is stale',
    (ahead) => {
      const replayMemory = new ReplayMemory();
      const pair = established({ client: { clockOffset: ahead }, server: { replayMemory } });
      pair.now += ahead + 60;
      expect(replayTo(pair, { replayMemory }).error.code).toBe('ERR_SHA3_SKDP_REPLAY');
      pair.now++;
      expect(replayTo(pair, { replayMemory }).error.reason).toBe('packet_expired');
    },
  );

  test('the memory is bounded, never forgets early, and recovers', () => {
    const replayMemory = new ReplayMemory({ capacity: 3 });
    const keys = makeKeys();
    const start = Math.floor(Date.now() / 1000);
    const attempt = (after) =>
      new Pair({ keys, clock: () => start + after, server: { replayMemory } }).runTo(7);
    const [first, second] = [0, 1, 2].map(attempt);
    first.now = second.now = start;
    expect(attempt(60).server.error.code).toBe('ERR_SHA3_SKDP_REPLAY_MEMORY_FULL');
    expect(replayTo(first, { replayMemory }).error.code).toBe('ERR_SHA3_SKDP_REPLAY');
    expect([attempt(62).client.state, replayMemory.size]).toEqual(['established', 2]);
    // Two have now been forgotten, and the clock goes back to where they are fresh.
    for (const forgotten of [first, second])
      expect(replayTo(forgotten, { replayMemory }).error.code).toBe('ERR_SHA3_SKDP_REPLAY');
  });

  test('nobody without a key takes room in it', () => {
    const replayMemory = new ReplayMemory();
    const pair = new Pair({ server: { replayMemory } }).runTo(3);
    expect(pair.server.receive(flipped(pair.packets[2], -1)).error.reason).toBe('kex_auth_failure');
    expect(replayMemory.size).toBe(0);
  });
});

test.each(STEPS)('S3: flag ff with code 00 in place of packet %i is fatal', (count) => {
  for (const isFullSize of [true, false]) {
    const { receiver, packets } = new Pair().runTo(count);
    const forged = isFullSize
      ? Buffer.from(packets.at(-1)).fill(0xff, 0, 1).fill(0, HEADER)
      : errorPacket(0);
    expect(receiver.receive(Buffer.concat([forged, forged, forged])).error).toBeDefined();
    expect([receiver.state, receiver.peerId]).toEqual(['closed', undefined]);
  }
});

describe('S4: qmac', () => {
  test('is not the default', () => {
    expect(established({ server: { mac: 'kmac24' } }).client.state).toBe('established');
    expect(new Pair({ server: { mac: 'qmac' } }).runTo(7).server.error.reason).toBe(
      'cipher_auth_failure',
    );
  });

  test('its filler at 512 is sent as zeros, and ignored', () => {
    const { client, server } = established({ strength: 512, mac: 'qmac' });
    const bytes = client.send('abc');
    expect(bytes.subarray(-32)).toEqual(Buffer.alloc(32));
    expect(server.receive(bytes.fill(0xaa, bytes.length - 32)).data.toString()).toBe('abc');
  });

  test('R2: zeros cannot be added to a ciphertext, because the header binds its length', () => {
    const { client, server } = established({ mac: 'qmac' });
    const bytes = client.send('abc');
    const longer = Buffer.concat([bytes.subarray(0, -32), Buffer.of(0), bytes.subarray(-32)]);
    longer[1]++;
    expect(server.receive(longer).error.reason).toBe('cipher_auth_failure');
  });
});

describe('S5: a wrong length is refused on the header alone', () => {
  test.each(STEPS)('in handshake packet %i', (count) => {
    for (const change of [(n) => n - 1, (n) => n + 1, () => 0, () => 2 ** 32 - 1]) {
      const { receiver, packets } = new Pair().runTo(count);
      const header = Buffer.from(packets.at(-1).subarray(0, HEADER));
      header.writeUInt32LE(change(header.readUInt32LE(1)), 1);
      expect(receiver.receive(header).error.reason).toBe('invalid_input');
    }
  });

  test.each([
    [256, 0x04, 4, [0, 31, 1046, 2 ** 32 - 1]],
    [512, 0x04, 4, [63, 1046]],
    [256, 0x03, LAST_SEQUENCE, [0, 2]],
    [256, 0xff, LAST_SEQUENCE, [0, 2]],
    [256, 0x0a, 0, [7, 9]],
  ])('at %i, with flag %i', (strength, flag, sequence, lengths) => {
    for (const length of lengths) {
      const { error } = established({ strength }).client.receive(
        packet({ flag, sequence, length }),
      );
      expect(error.reason).toBe('invalid_input');
    }
  });
});

test('S6: control packets are reported as unauthenticated', () => {
  const probe = packet({ flag: 0x0a, body: noise(8) });
  expect(established().client.receive(Buffer.concat([probe, closePacket(0)])).control).toEqual([
    { type: 'keepalive', authenticated: false },
    { type: 'close', code: 0, authenticated: false },
  ]);
  expect(established().client.receive(errorPacket(1)).error).toMatchObject({
    fromPeer: true,
    message: expect.stringContaining('unauthenticated'),
  });
});

describe('S7: expiry and revocation', () => {
  test('a key works until the second of its expiry', () => {
    const keys = makeKeys();
    const at = (offset) => new Pair({ keys, clock: () => keys.master.expiry + offset });
    expect(at(-1).runTo(7).client.state).toBe('established');
    expect(thrownBy(() => at(0).client.start())).toMatchObject({
      code: 'ERR_SHA3_SKDP_KEY_EXPIRED',
      wireCode: 7,
    });
  });

  test('a device that extends its own expiry is still refused', () => {
    const keys = makeKeys();
    const key = DeviceKey.parse(keys.device.serialize().fill(0xff, 48));
    const { server } = new Pair({ keys, clock: () => keys.master.expiry, client: { key } }).runTo(
      7,
    );
    expect(server.error.code).toBe('ERR_SHA3_SKDP_KEY_EXPIRED');
  });

  test('a denied device is refused as an unknown one is, and others are not', () => {
    const keys = makeKeys();
    const server = { deny: (id) => id === keys.device.id };
    const denied = new Pair({ keys, server }).runTo(7);
    expect(denied.server.error.code).toBe('ERR_SHA3_SKDP_DEVICE_DENIED');
    expect(denied.packets[1]).toEqual(errorPacket(5));
    const client = { key: keys.server.deriveDeviceKey() };
    expect(established({ keys, server, client }).server.peerId).toBe(client.key.id);
  });

  test.each([
    () => undefined,
    async () => false,
    () => Promise.reject(new Error('down')),
    () => JSON.parse(''),
  ])('a broken hook lets nobody in: %s', (deny) => {
    expect(new Pair({ server: { deny } }).runTo(7).server.error.reason).toBe('general_failure');
  });
});

describe.each([1, 2])('S8: connect packet %i', (count) => {
  const reasonAfter = (change) => {
    const { receiver, packets } = new Pair().runTo(count);
    return receiver.receive(change(packets.at(-1))).error?.reason;
  };

  test('must match in each of 8 bytes of the id and 26 of the configuration', () => {
    for (let i = 0; i < 42; i++) {
      const expected = i < 8 ? 'key_not_recognized' : i < 16 ? undefined : 'unknown_protocol';
      expect(reasonAfter((bytes) => flipped(bytes, HEADER + i))).toBe(expected);
    }
  });

  test('is refused when the differences in the configuration sum to zero', () => {
    expect(reasonAfter((bytes) => bytes.fill('r10', HEADER + 16, HEADER + 19))).toBe(
      'unknown_protocol',
    );
  });
});

test('S9: packets carry true Unix time, and an offset suits a peer in another zone', () => {
  const before = Math.floor(Date.now() / 1000);
  const time = Number(established({ clock: undefined }).packets[2].readBigUInt64LE(13));
  expect(time).toBeGreaterThanOrEqual(before);
  expect(time).toBeLessThanOrEqual(Date.now() / 1000);

  const client = { clock: () => before - 7200 };
  expect(new Pair({ client }).runTo(7).server.error.reason).toBe('packet_expired');
  const pair = established({ client, server: { clock: () => before, clockOffset: -7200 } });
  expect(pair.client.receive(pair.server.send('a')).lengths).toEqual([1]);
  expect(pair.server.receive(pair.client.send('b')).lengths).toEqual([1]);
});

// Framing is in properties.test.mjs, and the deadline in faults.once.test.mjs.
test.each(STEPS)('S10: an error packet is understood in place of packet %i', (count) => {
  for (const sequence of [0, 77, LAST_SEQUENCE]) {
    const { error } = new Pair()
      .runTo(count)
      .receiver.receive(packet({ flag: 255, sequence, body: [9] }));
    expect(error).toMatchObject({ reason: 'key_not_recognized', fromPeer: true });
  }
});

test('S11 and R8: after one bad packet nothing more is received or sent', () => {
  const { client, server } = established();
  const [good, bad, next] = ['good', 'secret', 'next'].map((data) => client.send(data));
  const { data, reply } = server.receive(Buffer.concat([good, flipped(bad, -1), next]));
  expect([data.toString(), reply]).toEqual(['good', errorPacket(1)]);
  expect(new Uint8Array(data.buffer, 4).every((byte) => byte === 0)).toBe(true);
  expect(server.receive(Buffer.concat([bad, next])).data).toHaveLength(0);
  expect(server.state).toBe('closed');
  expect(thrownBy(() => server.send('x')).reason).toBe('channel_down');
});

describe('S12', () => {
  test('the device id travels in clear, as the manual says', () => {
    const { packets, keys } = established();
    expect(packets[0].toString('hex')).toContain(keys.device.id);
    expect(manual).toMatch(/device's id travels in clear/);
  });

  test.each([2, 3, 4, 5])('a failure of random draw %i is fatal', (failing) => {
    let draws = 0;
    const random = (length) => (++draws === failing ? undefined : noise(length, draws));
    const { client, server } = new Pair({ random }).runTo(7);
    expect((failing % 2 === 0 ? server : client).error.reason).toBe('random_failure');
    expect([client.peerId, server.peerId]).toEqual([undefined, undefined]);
  });

  test.each([3, 4, 5, 7])(
    'no copy of a token outlives a handshake that ends at packet %i',
    (count) => {
      const draws = [];
      const copies = [];
      const random = (length) => draws[draws.push(noise(length, draws.length)) - 1];
      // Sessions keep secrets in Buffers from these two, so this sees every copy in JavaScript.
      const spies = ['alloc', 'allocUnsafeSlow'].map((name) => vi.spyOn(Buffer, name));
      const { client, server } = new Pair({ random, ratchet: true }).runTo(count);
      for (const spy of spies) {
        copies.push(
          ...spy.mock.results.map(({ value }) => value).filter((value) => !draws.includes(value)),
        );
        spy.mockRestore();
      }
      const isKept = (draw) => copies.some((copy) => copy.includes(draw));
      if (count < 7) {
        expect(isKept(draws[2])).toBe(true);
        client.destroy();
        server.abort();
      }
      expect(draws.slice(2).filter(isKept)).toEqual([]);
    },
  );
});
