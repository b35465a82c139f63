// Real sockets, with a relay in between that damages one connection.
import { once } from 'node:events';
import net from 'node:net';
import { ClientSession } from 'sha3-native/skdp';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hex, noise } from '../support/bytes.mjs';
import { outcome, startRelay, startServer, until } from './network.mjs';
import {
  closePacket,
  errorPacket,
  flipped,
  HEADER,
  makeKeys,
  packet,
  VARIANTS,
} from './sessions.mjs';

const FULL = 1013;
const message = noise(5 * FULL);
const sequenceOf = (bytes) => bytes.readUInt32LE(5);

/** A server, and a bystander whose tunnel must outlive the fault, as must the server's welcome. */
async function startWatchedServer(options, onSocket) {
  let victim;
  const setup = await startServer(options, (socket) => {
    if (socket.peerId === setup.keys.device.id) victim = onSocket?.(socket);
    else socket.pipe(socket);
  });
  const key = setup.keys.server.deriveDeviceKey();
  const bystander = setup.dial({ key });
  await once(bystander, 'secureConnect');
  const expectStillServing = async () => {
    for (const socket of [bystander, setup.dial({ key })])
      expect(await outcome(socket.end('alive'))).toEqual({
        data: Buffer.from('alive'),
        error: null,
        ended: true,
      });
  };
  const wasEstablished = () => setup.sockets.some(({ peerId }) => peerId !== key.id);
  return { ...setup, expectStillServing, wasEstablished, victim: () => victim };
}

function rawClient(port) {
  const socket = net.connect(port, '127.0.0.1');
  onTestFinished(() => void socket.destroy());
  return socket;
}

test.each(VARIANTS)(
  'splitting and joining changes nothing at $strength with $mac',
  async (variant) => {
    const { port, dial } = await startServer({ ...variant, ratchet: true });
    const sizes = noise(999, variant.mac + variant.strength);
    let turn = 0;
    const pieceSize = () => (turn++ < 300 ? 1 + (turn % 3) : 1 + (sizes[turn % 999] ** 2 % 2999));
    const client = dial({ port: await startRelay(port, { pieceSize }), ratchet: { bytes: 1 } });
    const data = noise(90_000);
    const result = await outcome(client.end(data));
    expect([hex(result.data), result.error]).toEqual([hex(data), null]);
    expect(client.ratchets).toBeGreaterThan(0);
  },
);

/** Each acts on the third data packet, which has sequence 6. */
const DATA_FAULTS = [
  ['a flipped ciphertext bit', 'cipher_auth_failure', 2, (p) => flipped(p, 500)],
  ['a flipped tag bit', 'cipher_auth_failure', 2, (p) => flipped(p, -1, 7)],
  ['a time off by a second', 'cipher_auth_failure', 2, (p) => flipped(p, 13)],
  ['a time off by days', 'packet_expired', 2, (p) => flipped(p, 15, 4)],
  ['a flipped sequence bit', 'unsequenced', 2, (p) => flipped(p, 12, 7)],
  ['a shorter length', 'cipher_auth_failure', 2, (p) => flipped(p, 1)],
  ['a huge length', 'invalid_input', 2, (p) => flipped(p, 4, 7)],
  ['a flipped flag bit', 'connection_failure', 2, (p) => flipped(p, 0)],
  ['a replay', 'unsequenced', 3, (p) => [p, p]],
  ['a renumbered replay', 'cipher_auth_failure', 3, (p) => [p, flipped(p, 5)]],
  ['a loss', 'unsequenced', 2, () => []],
  ['a cut between packets', 'receive_failure', 3, (p, link) => link.cut() && p],
  ['a cut in a header', 'receive_failure', 2, (p, link) => link.cut() && p.subarray(0, 9)],
  ['a cut in a body', 'receive_failure', 2, (p, link) => link.cut() && p.subarray(0, -1)],
  ['a forged error', 'transmit_failure', 2, () => errorPacket(0x0c)],
];

describe.each(['toServer', 'toClient'])('in the data %s', (direction) => {
  async function transfer(tamper, clock) {
    const toServer = direction === 'toServer';
    const use = (socket, isSender) => {
      if (isSender) socket.write(message);
      return outcome(socket);
    };
    const setup = await startWatchedServer({ clock }, (socket) => use(socket, !toServer));
    const port = await startRelay(setup.port, {
      [direction]: (p, link) => (p[0] === 4 ? tamper(p, link) : p),
    });
    const atClient = await use(setup.dial({ port, clock }), toServer);
    const atServer = await setup.victim();
    return {
      ...setup,
      receiver: toServer ? atServer : atClient,
      sender: toServer ? atClient : atServer,
    };
  }

  async function expectFailure(tamper, reason, intactPackets) {
    const { receiver, sender, errors, expectStillServing } = await transfer(tamper);
    expect(receiver).toMatchObject({ error: { reason }, ended: false });
    expect(hex(receiver.data)).toBe(hex(message.subarray(0, intactPackets * FULL)));
    const told =
      receiver.error.fromPeer || reason === 'receive_failure' ? 'receive_failure' : reason;
    expect(sender.error.reason).toBe(told);
    await expectStillServing();
    expect(errors).toHaveLength(1);
  }

  test.each(DATA_FAULTS)('%s is %s', (_, reason, intactPackets, change) =>
    expectFailure((p, link) => (sequenceOf(p) === 6 ? change(p, link) : p), reason, intactPackets),
  );

  test('swapped packets are unsequenced', () => {
    const held = [];
    const swap = (p) => (sequenceOf(p) === 6 ? held.push(p) && [] : [p, ...held.splice(0)]);
    return expectFailure(swap, 'unsequenced', 2);
  });

  test('a stall of over a minute is packet_expired', async () => {
    let now = Date.now() / 1000;
    const { receiver } = await transfer(
      (p) => (now += 61) && p,
      () => now,
    );
    expect([receiver.error.reason, receiver.data.length]).toEqual(['packet_expired', 0]);
  });

  test('a reset is ECONNRESET', async () => {
    const { receiver, expectStillServing } = await transfer((p, link) => link.reset() && []);
    expect(receiver).toMatchObject({ error: { code: 'ECONNRESET' }, ended: false });
    await expectStillServing();
  });

  test('a forged close truncates the stream unseen, which is hazard S6', async () => {
    const { receiver } = await transfer((p) => (sequenceOf(p) === 6 ? closePacket(0) : p));
    expect(receiver).toEqual({ data: message.subarray(0, 2 * FULL), error: null, ended: true });
  });
});

describe('in the handshake', () => {
  async function attempt(flag, change, clientOptions) {
    const setup = await startWatchedServer();
    const flags = [];
    const tamper = (p, link) => (flags.push(p[0]) && p[0] === flag ? change(p, link) : p);
    const port = await startRelay(setup.port, { toServer: tamper, toClient: tamper });
    const client = setup.dial({ port, ...clientOptions?.(setup.keys) });
    const { error } = await outcome(client.end('never sent'));
    await until(() => expect(setup.errors).toHaveLength(1));
    expect([client.peerId, client.bytesWritten, flags.includes(4)]).toEqual([undefined, 0, false]);
    // The server is rightly established once it has sent the last packet.
    expect(setup.wasEstablished()).toBe(flag === 8);
    await setup.expectStillServing();
    return { client: error, server: setup.errors[0] };
  }

  test.each([
    [1, HEADER, 'key_not_recognized', 'connection_failure'],
    [1, HEADER + 12, 'kex_auth_failure', 'connection_failure'],
    [1, -1, 'kex_auth_failure', 'connection_failure'],
    [2, HEADER + 20, 'establish_failure', 'unknown_protocol'],
    [2, -1, 'establish_failure', 'kex_auth_failure'],
    [5, HEADER, 'kex_auth_failure', 'connection_failure'],
    [6, -1, 'establish_failure', 'kex_auth_failure'],
    [7, HEADER, 'cipher_auth_failure', 'cipher_auth_failure'],
    [8, -1, 'cipher_auth_failure', 'cipher_auth_failure'],
  ])('flag %i flipped at %i: the server has %s, the client %s', async (flag, at, ...reasons) => {
    const { server, client } = await attempt(flag, (p) => flipped(p, at));
    expect([server.reason, client.reason]).toEqual(reasons);
    expect(server.fromPeer).not.toBe(client.fromPeer);
  });

  test.each([1, 2, 5, 6, 7, 8])('a cut inside flag %i', async (flag) => {
    const { server, client } = await attempt(flag, (p, link) => link.cut() && p.subarray(0, 30));
    expect([1, 5, 7].includes(flag) ? server : client).toMatchObject({
      reason: 'receive_failure',
      fromPeer: false,
    });
  });

  test.each([1, 5])('flag %i twice', async (flag) => {
    expect((await attempt(flag, (p) => [p, p])).server.reason).toBe('unsequenced');
  });

  test.each([1, 6])("S10: a stall at flag %i meets the client's deadline", async (flag) => {
    const { client } = await attempt(
      flag,
      () => [],
      () => ({ handshakeTimeout: 300 }),
    );
    expect(client.code).toBe('ERR_SHA3_SKDP_HANDSHAKE_TIMEOUT');
  });

  test('the right id with another secret', async () => {
    const impostor = ({ device: { id } }) => ({
      key: makeKeys({ id }).master.deriveServerKey({ id }).deriveDeviceKey({ id }),
    });
    expect((await attempt(0, undefined, impostor)).server.reason).toBe('kex_auth_failure');
  });
});

test("S10: a client that stalls meets the server's deadline, and loses its connection", async () => {
  const { port, errors, server } = await startServer({ handshakeTimeout: 50 });
  const stalled = net.connect({ port, host: '127.0.0.1', allowHalfOpen: true });
  stalled.write(Buffer.of(1));
  expect((await once(stalled, 'data'))[0]).toEqual(errorPacket(5));
  expect(errors[0].code).toBe('ERR_SHA3_SKDP_HANDSHAKE_TIMEOUT');
  await once(server.close(), 'close');
  stalled.destroy();
});

test("S2: a client's whole recorded stream is refused", async () => {
  const setup = await startWatchedServer({ keepAliveInterval: 0 }, outcome);
  const recording = [];
  const port = await startRelay(setup.port, { toServer: (p) => recording.push(p) && p });
  await outcome(setup.dial({ port }).end('pay 100'));
  expect((await setup.victim()).data.toString()).toBe('pay 100');
  await outcome(rawClient(setup.port).end(Buffer.concat(recording)));
  expect(setup.errors.map(({ code }) => code)).toEqual(['ERR_SHA3_SKDP_REPLAY']);
  expect(setup.sockets).toHaveLength(2);
  await setup.expectStillServing();
});

test.each([
  ['another protocol', Buffer.from('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n')],
  ['noise', noise(200_000)],
  [
    "S3's three error packets",
    Buffer.concat(
      [74, 64, 64].map((size, sequence) =>
        packet({ flag: 255, sequence, body: Buffer.alloc(size) }),
      ),
    ),
  ],
])('%s establishes nobody', async (_, bytes) => {
  const { port, errors, wasEstablished, expectStillServing } = await startWatchedServer();
  expect((await outcome(rawClient(port).end(bytes))).data).toEqual(errorPacket(5));
  expect([errors.length, wasEstablished()]).toEqual([1, false]);
  await expectStillServing();
});

test.each([
  ['held back', 'keep_alive_expired', () => []],
  ['changed', 'bad_keep_alive', (p) => flipped(p, -1)],
])('an echo that is %s is %s', async (_, reason, change) => {
  const { port, dial, errors } = await startServer({
    keepAliveInterval: reason === 'bad_keep_alive' ? 1000 : 30,
  });
  const client = dial({
    port: await startRelay(port, { toServer: (p) => (p[0] === 10 ? change(p) : p) }),
  });
  expect((await outcome(client)).error).toMatchObject({ reason, fromPeer: true });
  expect(errors[0]).toMatchObject({ reason, fromPeer: false });
});

test('a peer that hangs up straight after its close, as a stock one does, loses nothing', async () => {
  const { port, keys, sockets, errors } = await startServer({ keepAliveInterval: 0 }, () => {});
  const session = new ClientSession({ key: keys.device });
  const tcp = rawClient(port);
  tcp.write(session.start());
  for await (const chunk of tcp) {
    tcp.write(session.receive(chunk).reply);
    if (session.state !== 'established') continue;
    await new Promise((done) =>
      tcp.write(Buffer.concat([session.send(message), session.close()]), done),
    );
    break;
  }
  await until(() => expect(sockets[0].bytesRead).toBe(message.length));
  expect(await outcome(sockets[0])).toEqual({ data: message, error: null, ended: true });
  expect(errors).toEqual([]);
});

test('a flood of keep-alives whose echoes nobody reads ends the tunnel, not the memory', async () => {
  const { server, dial } = await startServer({}, () => {});
  const client = dial();
  const [[tcp]] = await Promise.all([once(server, 'connection'), once(client, 'secureConnect')]);
  const result = outcome(client);
  const flood = Buffer.concat(Array(20_000).fill(packet({ flag: 10, body: noise(8) })));
  tcp.pause();
  for (let i = 0; i < 200 && !client.destroyed; i++)
    await new Promise((done) => tcp.write(flood, done));
  expect((await result).error.reason).toBe('transmit_failure');
});
