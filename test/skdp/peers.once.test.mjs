// The reference's programs, which take one read for one packet, and its later versions.
import { once } from 'node:events';
import net from 'node:net';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { outcome, startServer } from './network.mjs';
import { errorPacket, HEADER, LAST_SEQUENCE, packet, Pair } from './sessions.mjs';

const [CLOSE, DATA, KEEP_ALIVE, ERROR] = [0x03, 0x04, 0x0a, 0xff];

test.each(['kmac24', 'qmac'])('a greeting travels alone with %s', async (mac) => {
  const client = (await startServer({ mac }, (socket) => socket.write('hello'))).dial();
  const controls = [];
  client.on('control', ({ type }) => controls.push(type));
  expect(String((await outcome(client.end())).data)).toBe('hello');
  expect(controls).toEqual(['close']);
});

describe('with qmac, a control packet keeps 10 ms from its neighbours', () => {
  /** Notes each packet after the handshake as it is handed to a connection. */
  function watchWrites() {
    const writes = new Map();
    for (const method of ['write', 'end']) {
      const original = net.Socket.prototype[method];
      const spy = vi.spyOn(net.Socket.prototype, method).mockImplementation(function (...args) {
        const flag = args[0]?.[0];
        if ([CLOSE, DATA, KEEP_ALIVE, ERROR].includes(flag))
          writes.set(this, [...(writes.get(this) ?? []), { flag, time: performance.now() }]);
        return original.apply(this, args);
      });
      onTestFinished(() => spy.mockRestore());
    }
    return writes;
  }

  // A slow machine only widens the gaps.
  function expectGaps(writes) {
    for (const [i, { flag, time }] of writes.entries())
      if (i > 0 && (flag !== DATA || writes[i - 1].flag !== DATA))
        expect(time - writes[i - 1].time).toBeGreaterThanOrEqual(10);
  }

  test('a keep-alive and its echo, amid data', async () => {
    const writes = watchWrites();
    const client = (await startServer({ mac: 'qmac', keepAliveInterval: 1000 })).dial();
    const bounce = (chunk) => client.write(chunk);
    client.on('data', bounce).write('a');
    await once(client, 'control');
    await once(client, 'data');
    expect((await outcome(client.off('data', bounce).end())).error).toBe(null);
    expect(writes.size).toBe(2);
    for (const side of writes.values()) {
      const at = side.findIndex(({ flag }) => flag === KEEP_ALIVE);
      expect(side.slice(at - 1, at + 2).map(({ flag }) => flag)).toEqual([DATA, KEEP_ALIVE, DATA]);
      expectGaps(side.slice(at - 1));
    }
  });

  test.each([
    ['end', CLOSE, (socket) => socket.end('a')],
    ['destroy', CLOSE, (socket) => socket.write('a', () => socket.destroy())],
    ['a failure', ERROR, (socket) => socket.write('a', () => socket.destroy(new Error()))],
  ])('the last packet of %s', async (_, last, finish) => {
    const writes = watchWrites();
    const { data } = await outcome((await startServer({ mac: 'qmac' }, finish)).dial());
    const [server] = writes.values();
    expect([String(data), server.map(({ flag }) => flag)]).toEqual(['a', [DATA, last]]);
    expectGaps(server);
  });
});

describe('a newer version is named', () => {
  const NEWER = { code: 'ERR_SHA3_SKDP_UNKNOWN_PROTOCOL', fromPeer: false };

  test.each([1, 2, 3, 4, 5, 6])('by its error flag, in place of packet %i', (count) => {
    for (const sequence of [0, LAST_SEQUENCE]) {
      const { receiver } = new Pair().runTo(count);
      const { error } = receiver.receive(packet({ flag: 0x0c, sequence, body: [5] }));
      expect(error).toMatchObject(NEWER);
      expect(error.message).toMatch(/seems to speak a newer version/);
    }
  });

  test.each([
    [256, 'r01-skdp-aes256-keccak256'],
    [256, 'r02-skdp-rcs256-keccak256'],
    [512, 'r03-skdp-rcs512-keccak512'],
  ])('by its configuration at %i, %s, in both roles and with any id', (strength, name) => {
    for (const count of [1, 2]) {
      for (const idChange of [0, 1]) {
        const pair = new Pair({ strength }).runTo(count);
        const bytes = Buffer.from(pair.packets.at(-1));
        bytes.write(name, HEADER + 16);
        bytes[HEADER] ^= idChange;
        const { error, reply } = pair.receiver.receive(bytes);
        expect(error).toMatchObject(NEWER);
        expect(error.message).toContain(`newer version of SKDP: its configuration is ${name}.`);
        expect(reply).toEqual(errorPacket(count === 1 ? 5 : 6));
      }
    }
  });

  test('but not by a damaged configuration', () => {
    const pair = new Pair().runTo(1);
    const { error } = pair.server.receive(pair.packets[0].fill('x', HEADER + 36, HEADER + 37));
    expect(error.message).toMatch(/^The peer does not speak SKDP 1.1.0.0/);
  });
});
