// The hazards of the reference implementation, as docs/hkds.md numbers them.
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import * as hkds from 'sha3-native/hkds';
import { collect, hex, noise, thrownBy } from '../support/bytes.mjs';
import { System, withCode } from './support.mjs';

const {
  Client,
  decodePacket,
  encodePacket,
  MemoryReplayGuard,
  parseKsn,
  readPackets,
  Server,
  UnsafeMemoryCounterStore,
} = hkds;
const system = new System();
const text = noise(16);
const tagged = (counter, deviceId) => system.message(counter, text, '', deviceId);
const counterOf = ({ ksn }) => parseKsn(ksn).counter;
const flipped = (bytes, at) => bytes.map((byte, i) => (i === at ? byte ^ 1 : byte));
const refuses = (call, code) => expect(thrownBy(call)).toMatchObject(withCode(code));
const rejects = (promise, code) => expect(promise).rejects.toMatchObject(withCode(code));

describe('H1: a restart repeats keys', () => {
  test('there is no default counter', async () => {
    await expect(system.client(0, { store: undefined })).rejects.toThrow('store must be an object');
    expect(() => new UnsafeMemoryCounterStore()).toThrow(TypeError);
    for (const lost of [undefined, null, '7', -1, 0.5, NaN]) {
      const store = { load: () => lost, advance() {} };
      await expect(system.client(0, { store })).rejects.toThrow('The stored counter must be');
    }
  });

  test('a ciphertext waits for the store, and a failed write changes nothing', async () => {
    const events = [];
    let isFull = true;
    const advance = async (from, to) => {
      await new Promise((resolve) => setTimeout(resolve, 5));
      if (isFull) throw new Error('disk full');
      events.push([from, to]);
    };
    const client = await system.manualClient(6, { store: { load: () => 6, advance } });
    await expect(client.encrypt(text)).rejects.toThrow('disk full');
    expect([client.counter, client.keysLeft]).toEqual([6, 28]);
    isFull = false;
    events.push(await client.encrypt(text));
    expect(events).toEqual([[6, 8], tagged(6)]);
  });

  test('a restart passes over reserved keys, and a second client stops the first', async () => {
    const store = new UnsafeMemoryCounterStore(0);
    const first = await system.client(0, { store, reserve: 4 });
    await first.encrypt(text);
    const second = await system.client(0, { store });
    expect(counterOf(await second.encrypt(text))).toBe(4);
    expect(counterOf(await first.encrypt(text))).toBe(2);
    await rejects(first.encrypt(text), 'COUNTER_MOVED');
  });

  test('concurrent calls get keys of their own, in order', async () => {
    const client = await system.client(30);
    const messages = await Promise.all([0, 1, 2, 3].map(() => client.encrypt(text)));
    expect(messages).toEqual([30, 32, 34, 36].map((counter) => tagged(counter)));
  });
});

describe('H2: replay', () => {
  test('only a higher counter passes, and only a verified message moves the record', () => {
    const replayGuard = new MemoryReplayGuard();
    const server = system.server({ replayGuard });
    expect(server.decrypt(tagged(10))).toEqual(text);
    for (const counter of [10, 8]) refuses(() => server.decrypt(tagged(counter)), 'REPLAY');
    refuses(() => server.decrypt({ ...tagged(10), ksn: system.ksn(1e9) }), 'AUTHENTICATION');
    expect([...replayGuard]).toEqual([[hex(system.deviceId), 10]]);
    expect(server.decrypt(tagged(0, noise(12, 'other')))).toEqual(text);

    const restored = new MemoryReplayGuard(JSON.parse(JSON.stringify([...replayGuard])));
    const restarted = system.server({ replayGuard: restored });
    refuses(() => restarted.decrypt(tagged(10)), 'REPLAY');
    expect(restarted.decrypt(tagged(12))).toEqual(text);
  });

  test('the memory guard knows a device by its bytes too, and checks saved entries', () => {
    const guard = new MemoryReplayGuard();
    const accepts = () => guard.accept(parseKsn(system.ksn(4)).deviceId, 4);
    expect([accepts(), accepts(), [...guard]]).toEqual([true, false, [[hex(system.deviceId), 4]]]);
    for (const entries of [7, [7], [['abc', 1]]])
      expect(thrownBy(() => new MemoryReplayGuard(entries)).code).toBe('ERR_INVALID_ARG_TYPE');
  });

  test('a promise is not a yes', () => {
    const server = system.server({ replayGuard: { accept: async () => false } });
    expect(() => server.decrypt(tagged(0))).toThrow('must be true or false');
    expect(() => system.server({ replayGuard: new Map() })).toThrow('replayGuard.accept');
  });
});

test('H3: the counter never wraps', async () => {
  const last = 2 ** 32 - 1;
  const store = new UnsafeMemoryCounterStore(last);
  const client = await system.client(0, { store, reserve: 100 });
  await rejects(client.encrypt(text), 'EXHAUSTED');
  expect(await client.encryptUnauthenticated(text)).toEqual(system.message(last, text));
  for (const spent of [client, await system.client(0, { store })]) {
    expect([spent.counter, spent.keysLeft]).toEqual([2 ** 32, 0]);
    for (const call of [spent.encryptUnauthenticated(text), spent.skipKey(), spent.requestToken()])
      await rejects(call, 'EXHAUSTED');
  }
  expect(await (await system.client(last - 1)).encrypt(text)).toEqual(tagged(last - 1));
});

test('H4: each device has one kind of message, authenticated by default', () => {
  const stripped = { ...tagged(0), ciphertext: tagged(0).ciphertext.subarray(0, 16) };
  refuses(() => system.server().decryptUnauthenticated(stripped), 'KIND');
  expect(() => system.server().decrypt(stripped)).toThrow(RangeError);

  const old = noise(12, 'old');
  const server = system.server({ unsafeUnauthenticatedDevices: (device) => device === hex(old) });
  const plain = system.message(0, text, undefined, old);
  expect(server.decryptUnauthenticated(plain)).toEqual(text);
  refuses(() => server.decrypt(tagged(0, old)), 'KIND');
  expect([...server.decryptUnauthenticatedMany([plain, stripped]).refused.keys()]).toEqual([1]);
  expect([...server.decryptMany([tagged(0, old), tagged(0)]).refused.keys()]).toEqual([0]);
});

test('H5: token requests can be limited', async () => {
  const requests = [];
  const authorizeToken = (request) => requests.push(request) > 0 && request.epoch < 2;
  const server = system.server({ authorizeToken });
  expect(server.encryptToken(system.ksn(67))).toEqual(system.token(67));
  expect(requests).toEqual([{ device: hex(system.deviceId), counter: 67, epoch: 1 }]);
  refuses(() => server.encryptToken(system.ksn(68)), 'TOKEN_DENIED');
  const batch = await server.encryptTokenManyAsync([system.ksn(68), system.ksn(1)]);
  expect(batch.data).toEqual(Buffer.concat([Buffer.alloc(48), system.token(1)]));
  refuses(() => batch.get(0), 'TOKEN_DENIED');
});

describe('H6: the last slot', () => {
  test('needs an explicit skip, and the server refuses it', async () => {
    const client = await system.manualClient(33);
    await rejects(client.encrypt(text), 'LAST_SLOT');
    expect([client.counter, client.keysLeft]).toEqual([33, 1]);
    await client.skipKey();
    expect([client.counter, client.keysLeft]).toEqual([34, 0]);
    refuses(() => system.server().decrypt(tagged(33)), 'LAST_SLOT');
  });

  test('does not stall a client that fetches tokens, even with an odd cache', async () => {
    const client = await new System(512, 2).client(0);
    const messages = await Promise.all(Array.from({ length: 9 }, () => client.encrypt(text)));
    expect(messages.map(counterOf)).toEqual([0, 2, 4, 6, 9, 11, 13, 15, 18]);
  });

  test('is not spent when the fetch fails', async () => {
    const client = await system.manualClient(33, { fetchToken: () => Buffer.alloc(48) });
    await rejects(client.encrypt(text), 'BAD_TOKEN');
    expect(await client.encryptUnauthenticated(text)).toEqual(system.message(33, text));
  });
});

test('H7: only a verified token of this counter is loaded', async () => {
  const client = await system.manualClient(32);
  for (let i = 0; i < 48; i++)
    await rejects(client.loadToken(flipped(system.token(32), i)), 'BAD_TOKEN');
  expect(await client.encrypt(text)).toEqual(tagged(32));
  await rejects(client.loadToken(system.token(32)), 'BAD_TOKEN');
  await rejects(client.encrypt(text), 'NEEDS_TOKEN');
});

test('H8: no key is used while a token is pending', async () => {
  const client = await system.manualClient(0);
  expect(await client.requestToken()).toEqual(system.ksn(0));
  await rejects(client.encrypt(text), 'TOKEN_PENDING');
  await rejects(client.skipKey(), 'TOKEN_PENDING');
  await client.loadToken(system.token(0));
  expect(await client.encrypt(text)).toEqual(tagged(0));
  await client.requestToken();
  await client.cancelTokenRequest();
  expect(await client.encrypt(text)).toEqual(tagged(2));
});

describe('H9: packets', () => {
  const packets = [
    { type: 'token-request', ksn: system.ksn(1) },
    { type: 'token-response', encryptedToken: system.token(1) },
    { type: 'message-request', ...tagged(1) },
    { type: 'message-response', body: text },
    { type: 'administrative', body: noise(2) },
    { type: 'error', code: hkds.ErrorCode.badFormat, body: text },
  ];

  test.each(packets)('a $type has its header and length checked', (packet) => {
    const bytes = encodePacket(256, packet);
    const wrong = [Buffer.concat([bytes, noise(1)]), flipped(bytes, 1), flipped(bytes, 3)];
    for (let length = 0; length < bytes.length; length++) wrong.push(bytes.subarray(0, length));
    for (const type of [0, 7]) wrong.push(Buffer.from([type, ...bytes.subarray(1)]));
    if (packet.type !== 'error') wrong.push(flipped(bytes, 2));
    for (const each of wrong) refuses(() => decodePacket(256, each), 'PACKET');
  });

  test('a stream may be cut anywhere, but not end inside a packet', async () => {
    const stream = Buffer.concat(packets.map((packet) => encodePacket(256, packet)));
    for (let at = 0; at <= stream.length; at++)
      expect(
        await collect(readPackets(256, [stream.subarray(0, at), stream.subarray(at)])),
      ).toEqual(packets);
    await rejects(collect(readPackets(256, [stream.subarray(0, -1)])), 'PACKET');
    await expect(collect(readPackets(256))).rejects.toThrow('source must be a stream');
  });

  test('a wrong field is not written', () => {
    expect(() => encodePacket(128, packets[1])).toThrow('encryptedToken must have 32 bytes');
    expect(() => encodePacket(256, { type: 1 })).toThrow('type must be one of');
    expect(() => encodePacket(256, { type: 'error', body: text })).toThrow('code must be');
  });
});

test('H10: the mode and multiplier are explicit, and a counter only rises', async () => {
  for (const name of ['mode', 'multiplier']) {
    expect(() => system.server({ [name]: undefined })).toThrow(`${name} must be`);
    expect(() => system.server({ [name]: 3 })).toThrow(RangeError);
    await expect(system.client(0, { [name]: undefined })).rejects.toThrow(`${name} must be`);
  }
  refuses(() => system.server({ multiplier: 8 }).decrypt(tagged(40)), 'AUTHENTICATION');
  expect(Reflect.set(await system.client(9), 'counter', 0)).toBe(false);
  expect(() => new UnsafeMemoryCounterStore(9).advance(9, 0)).toThrow(RangeError);
});

describe('H11: buffers and secrets', () => {
  test('inputs may overlap, be misaligned, and change once the call has returned', async () => {
    const buffer = Buffer.from(text);
    const sent = (await system.client(0)).encrypt(buffer, buffer);
    buffer.fill(0);
    const { ksn, ciphertext } = await sent;
    expect(ciphertext).toEqual(system.message(0, text, text).ciphertext);
    const wire = new Uint8Array([0, ...ksn, ...ciphertext]).buffer;
    const message = {
      ksn: new DataView(wire, 1, 16),
      ciphertext: new Uint8Array(wire, 17),
      associatedData: text,
    };
    expect(system.server().decrypt(message)).toEqual(text);
    expect(system.server().decryptMany([message]).get(0)).toEqual(text);
  });

  test('every byte of a message counts', () => {
    const { ksn, ciphertext } = tagged(2);
    const forged = [
      ...Array.from(ksn, (_, i) => ({ ksn: flipped(ksn, i), ciphertext })),
      ...Array.from(ciphertext, (_, i) => ({ ksn, ciphertext: flipped(ciphertext, i) })),
    ];
    const server = system.server();
    for (const message of forged) expect(() => server.decrypt(message)).toThrow(/authentic/);
    expect(server.decryptMany(forged).refused.size).toBe(48);
  });

  test('lengths, types and options are checked', async () => {
    const client = await system.client(0);
    await expect(client.encrypt(noise(17))).rejects.toThrow('plaintext must have 16 bytes');
    await expect(client.encrypt(text, 7)).rejects.toThrow(TypeError);
    await expect(client.encryptUnauthenticated(text, 'data')).rejects.toThrow('Too many');
    await expect(client.loadToken(noise(32))).rejects.toThrow(RangeError);
    expect(client.counter).toBe(0);
    await expect(system.client(0, { deviceKey: 'ab'.repeat(16) })).rejects.toThrow(TypeError);
    expect(() => new Client({})).toThrow('Client.open');
    expect(() => system.server({ masterKey: hkds.generateMasterKey(128) })).toThrow('32 bytes');
    expect(() => system.server({ replayguard: {} })).toThrow('does not take the option');
    expect(() => system.server().decrypt(tagged(0), 'data')).toThrow('Too many');
    expect(() => system.server().decryptMany(tagged(0))).toThrow('must be an array');
    expect(() => system.server().encryptTokenMany([noise(15)])).toThrow('ksns[0]');
  });

  test('no key shows, and nothing works once destroyed', async () => {
    const [client, server] = [await system.manualClient(0), system.server()];
    expect(inspect([client, server], { showHidden: true })).not.toMatch(/Buffer|Uint8Array/);
    expect(JSON.stringify([client, server])).toBe('[{},{}]');
    client[Symbol.dispose]();
    server[Symbol.dispose]();
    await expect(client.encrypt(text)).rejects.toThrow('destroyed');
    expect(() => server.decrypt(tagged(0))).toThrow('destroyed');
    expect(system.server().decrypt(tagged(0))).toEqual(text);
  });

  test('destroying a client ends the calls that wait for a token that never comes', async () => {
    const fetchToken = () => new Promise(() => setImmediate(() => client.destroy()));
    const client = await system.client(0, { fetchToken });
    const outcomes = await Promise.allSettled([client.encrypt(text), client.skipKey()]);
    expect(outcomes.map(({ reason }) => reason.code)).toEqual(Array(2).fill('ERR_SHA3_DESTROYED'));
  });

  test('a client destroyed during a write does not encrypt under its wiped keys', async () => {
    const store = { load: () => 0, advance: () => client.destroy() };
    const client = await system.manualClient(0, { store });
    await expect(client.encrypt(text)).rejects.toThrow('destroyed');
  });
});

test.each([128, 256, 512])('H12: mode %i has longer master keys only', async (mode) => {
  const { bdk, stk } = hkds.generateMasterKey(mode);
  expect([bdk.length, stk.length, bdk.equals(stk)]).toEqual([mode / 8, mode / 8, false]);
  expect((await (await new System(mode).client(0)).encrypt(text)).ciphertext).toHaveLength(32);
});

test('identities follow the convention, and classes keep their names', () => {
  const parts = {
    masterKeyId: Buffer.from([1, 0, 0, 0]),
    mode: 256,
    manufacturer: 0x100,
    device: 2 ** 24,
  };
  expect(hex(hkds.createDeviceId(parts))).toBe('01000000110a010001000000');
  expect(hex(hkds.createDeviceId({ ...parts, authenticated: false }))).toBe(
    '01000000100a010001000000',
  );
  const classes = { Client, Server, MemoryReplayGuard, FileCounterStore: hkds.FileCounterStore };
  for (const [name, value] of Object.entries(classes)) expect(value.name).toBe(name);
});

test('associated data that is transferred during a batch is never taken for none', async () => {
  const server = system.server();
  for (let turns = 0; turns < 8; turns++) {
    const associatedData = new Uint8Array(noise(40));
    const result = server.decryptManyAsync([{ ...tagged(0), associatedData }]);
    for (let turn = 0; turn < turns; turn++) await null;
    structuredClone(associatedData.buffer, { transfer: [associatedData.buffer] });
    await expect(result).rejects.toMatchObject({
      code: expect.stringMatching(/^ERR_SHA3_(INPUT_CHANGED|DETACHED)$/),
    });
  }
});
