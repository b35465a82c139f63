import { inspect } from 'node:util';
import { ClientSession, ServerSession } from 'sha3-native/skdp';
import { describe, expect, test } from 'vitest';
import { noise, thrownBy } from '../support/bytes.mjs';
import {
  closePacket,
  errorPacket,
  established,
  flipped,
  HEADER,
  makeKeys,
  packet,
  packetsIn,
  Pair,
  VARIANTS,
} from './sessions.mjs';

const text = ({ data, error }) => error?.reason ?? data.toString();

test.each(VARIANTS)('data is cut into full packets at $strength with $mac', (variant) => {
  const { client, server } = established(variant);
  const longest = variant.strength === 256 ? 1013 : 981;
  for (const lengths of [[0], [1], [longest], [longest, 1], [longest, longest]]) {
    const data = noise(lengths.reduce((a, b) => a + b));
    const bytes = client.send(data);
    const copy = Buffer.from(bytes);
    expect(server.receive(bytes)).toMatchObject({ data, lengths, error: undefined });
    expect(bytes).toEqual(copy);
    expect(packetsIn(bytes).packets).toHaveLength(lengths.length);
  }
});

test('a little data among many empty packets does not hold on to their memory', () => {
  const { client, server } = established();
  const packets = ['x', ...Array(1000).fill('')].map((data) => client.send(data));
  const { data } = server.receive(Buffer.concat(packets));
  expect([data.toString(), data.buffer.byteLength]).toEqual(['x', 1]);
});

test('a peer has no identity and gets no data until it is proved', () => {
  const pair = new Pair().runTo(5);
  for (const side of [pair.client, pair.server]) {
    expect([side.state, side.peerId]).toEqual(['handshake', undefined]);
    expect(thrownBy(() => side.send('early')).reason).toBe('channel_down');
  }
  expect(thrownBy(() => pair.server.keepAlive()).reason).toBe('channel_down');
  pair.runTo(7);
  expect([pair.client.peerId, pair.server.peerId]).toEqual([
    pair.keys.server.id,
    pair.keys.device.id,
  ]);
  expect(inspect(pair.client, { showHidden: true, depth: 9 })).not.toMatch(/Buffer|Uint8Array/);
});

test('ends that disagree are told how', () => {
  const modes = new Pair({ client: { mac: 'qmac' } }).runTo(7);
  expect(modes.server.error.message).toMatch(/MAC mode kmac24/);
  const strengths = new Pair({ client: { key: makeKeys({ strength: 512 }).device } }).runTo(7);
  expect(strengths.server.error.message).toMatch(/strength/);
});

describe('closing', () => {
  test('the peer may finish before it closes too', () => {
    const { client, server } = established();
    expect(text(server.receive(Buffer.concat([client.send('a'), client.close(), noise(99)])))).toBe(
      'a',
    );
    expect([client.state, server.state, server.canReceive]).toEqual(['closing', 'closing', false]);
    expect(thrownBy(() => client.send('b')).reason).toBe('channel_down');
    expect(client.close()).toHaveLength(0);
    expect(text(client.receive(Buffer.concat([server.send('c'), server.close()])))).toBe('c');
    expect([client.state, server.state, client.error]).toEqual(['closed', 'closed', undefined]);
  });

  test('the transport may end without a close only straight after ours', () => {
    expect(established().client.receiveEnd().reason).toBe('receive_failure');
    for (const [cut, reason] of [
      [0, undefined],
      [1, 'receive_failure'],
      [Infinity, 'receive_failure'],
    ]) {
      const { client, server } = established();
      client.close();
      client.receive(server.send('late').subarray(0, cut));
      expect(client.receiveEnd()?.reason).toBe(reason);
      expect(client.state).toBe('closed');
    }
  });

  test('a close in the handshake is a failure, and an unknown code is kept', () => {
    expect(new Pair().runTo(1).client.receive(closePacket(0)).error).toMatchObject({
      reason: 'general_failure',
      fromPeer: true,
      message: expect.stringMatching(/closed the connection during the handshake/),
    });
    const { error, reply } = established().client.receive(errorPacket(0x42));
    expect(error).toMatchObject({ reason: 'general_failure', wireCode: 0x42 });
    expect(reply).toHaveLength(0);
  });

  test.each([0x00, 0x01, 0x07, 0x09, 0x0b, 0x20, 0x21])(
    'flag %i in a tunnel is closed with 05',
    (flag) => {
      const { error, reply } = established().server.receive(
        packet({ flag, sequence: 4, length: 64 }),
      );
      expect([error.reason, reply]).toEqual(['connection_failure', closePacket(5)]);
    },
  );
});

describe('keep-alives', () => {
  test('count on their own, and leave the data alone', () => {
    const { client, server } = established();
    for (let sequence = 0; sequence < 3; sequence++) {
      const probe = server.keepAlive();
      expect(probe.readUInt32LE(5)).toBe(sequence);
      expect(client.receive(probe).reply).toEqual(probe);
      expect(text(server.receive(Buffer.concat([probe, client.send('x')])))).toBe('x');
    }
  });

  test.each([
    ['another sequence', (probe) => flipped(probe, 5)],
    ['another body', (probe) => flipped(probe, -1)],
    ['a second echo', (probe) => Buffer.concat([probe, probe])],
  ])('%s is closed with 03', (_, change) => {
    const { server } = established();
    const { error, reply } = server.receive(change(server.keepAlive()));
    expect([error.reason, reply]).toEqual(['bad_keep_alive', closePacket(3)]);
  });

  test('no echo is error 08, but only after a whole interval of reading', () => {
    const { server } = established();
    server.keepAlive();
    server.pause();
    expect(server.keepAlive()).toHaveLength(0);
    server.resume();
    expect(server.keepAlive()).toHaveLength(0);
    expect(server.keepAlive()).toEqual(errorPacket(8));
    expect(server.error.reason).toBe('keep_alive_expired');
  });

  test('after our close, the client must keep sending or close', () => {
    const { client, server } = established();
    server.close();
    for (let i = 0; i < 3; i++) {
      server.receive(client.send('more'));
      expect([server.keepAlive().length, server.error]).toEqual([0, undefined]);
    }
    server.keepAlive();
    expect(server.error.reason).toBe('keep_alive_expired');
  });
});

test('time in which we did not read is not held against packets, until the backlog is gone', () => {
  const pair = established();
  const { client, server } = pair;
  const backlog = [client.send('a'), client.send('b')];
  for (const [i, held] of backlog.entries()) {
    server.pause();
    pair.now += 500;
    server.resume();
    expect(text(server.receive(held))).toBe('ab'[i]);
  }
  expect(text(server.receive(client.send('c')))).toBe('c');
  const delayed = client.send('d');
  pair.now += 61;
  expect(text(server.receive(delayed))).toBe('packet_expired');
});

describe('the ratchet', () => {
  test('is off unless both ends enable it', () => {
    expect(thrownBy(() => established().client.ratchet()).code).toBe('ERR_SHA3_SKDP_STATE');
    const { client, server } = established({ client: { ratchet: true } });
    expect(text(server.receive(client.send('plain')))).toBe('plain');
    expect(server.receive(client.ratchet()).error.message).toMatch(/both ends must enable/);
  });

  test('has one request outstanding', () => {
    const { client, server } = established({ ratchet: true });
    const request = client.ratchet();
    expect(thrownBy(() => client.ratchet()).code).toBe('ERR_SHA3_SKDP_STATE');
    expect(client.receive(server.receive(request).reply).lengths).toEqual([]);
    expect([client.isRatcheting, client.ratchets, server.ratchets]).toEqual([false, 1, 1]);
  });

  test.each([
    ['an unrequested response', 'client', { flag: 0x21, length: 64 }],
    ['a request from the server', 'client', { flag: 0x20, length: 64 }],
    ['a response from the client', 'server', { flag: 0x21, length: 64 }],
    ['a short request', 'server', { flag: 0x20, length: 63 }],
    ['a long request', 'server', { flag: 0x20, length: 65 }],
  ])('%s is fatal', (_, side, header) => {
    const pair = established({ ratchet: true });
    expect(text(pair[side].receive(packet({ ...header, sequence: 4 })))).toBe('invalid_input');
  });

  test('a second request before the response is fatal', () => {
    const { client, server } = established({ ratchet: true });
    const second = packet({ flag: 0x20, sequence: 5, length: 64 });
    expect(text(server.receive(Buffer.concat([client.ratchet(), second])))).toBe('invalid_input');
  });

  test("a request that crosses the server's close loses no data, and leaves no entropy behind", () => {
    const x = noise(32);
    const { client, server } = established({ ratchet: true, client: { random: () => x } });
    server.close();
    const { data, reply } = server.receive(Buffer.concat([client.ratchet(), client.send('a')]));
    expect([data.toString(), reply.length]).toEqual(['a', 0]);
    expect(Buffer.from(data.buffer).includes(x.subarray(HEADER))).toBe(false);
  });
});

test('a call that throws changes nothing', () => {
  let isBroken = false;
  const random = (length) => noise(isBroken ? 0 : length);
  const pair = established({ ratchet: true, client: { random } });
  const { client, server, now } = pair;
  isBroken = true;
  expect(thrownBy(() => client.ratchet()).reason).toBe('random_failure');
  expect(thrownBy(() => client.send(7)).code).toBe('ERR_INVALID_ARG_TYPE');
  expect(thrownBy(() => client.receive('text')).code).toBe('ERR_INVALID_ARG_TYPE');
  expect(thrownBy(() => client.close('bored')).code).toBe('ERR_INVALID_ARG_VALUE');
  expect(thrownBy(() => client.start()).code).toBe('ERR_SHA3_SKDP_STATE');
  pair.now = NaN;
  expect(thrownBy(() => client.send('x')).code).toBe('ERR_OUT_OF_RANGE');
  pair.now = now;
  expect(text(server.receive(client.send('intact')))).toBe('intact');
});

const { server, device } = makeKeys();
test.each([
  [() => new ClientSession(), /key must be a DeviceKey/],
  [() => new ClientSession({ key: device.serialize() }), /not bytes/],
  [() => new ClientSession({ key: server }), /not a ServerKey/],
  [() => new ClientSession({ key: device, mac: 'kmac' }), /kmac24, kmacr12, qmac/],
  [() => new ClientSession({ key: device, deny: () => true }), /"deny"/],
  [() => new ClientSession({ key: device, clockOffset: 1.5 }), /clockOffset/],
  [() => new ClientSession({ key: device }).receive(noise(1)), /start before/],
  [() => new ServerSession({ key: server, ratchet: 'yes' }), /true or false/],
  [() => new ServerSession({ key: server, deny: [device.id] }), /deny must be a function/],
  [() => new ServerSession({ key: server, replayMemory: new Set() }), /a ReplayMemory/],
])('refuses %s', (call, message) => {
  expect(call).toThrow(message);
});
