import { execFileSync } from 'node:child_process';
import { getEventListeners, once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { Sha3Error } from 'sha3-native';
import { connect, createServer, SkdpSocket } from 'sha3-native/skdp';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { noise, temporaryDirectory, thrownBy } from '../support/bytes.mjs';
import { echo, listen, outcome, startServer, until } from './network.mjs';
import { closePacket, makeKeys } from './sessions.mjs';

const MiB = 2 ** 20;
const keys = makeKeys();
const directory = temporaryDirectory();
const hasIPv6 = Object.values(networkInterfaces())
  .flat()
  .some(({ address }) => address === '::1');

async function expectEcho(socket, data = noise(3000)) {
  const result = await outcome(socket.end(data));
  expect([result.error, result.data.equals(data)]).toEqual([null, true]);
}

/** Runs a script in a process of its own, with a server's `key` at hand. Gives its output. */
function outputOf(body) {
  const script = `const { MasterKey, connect, createServer } = require('sha3-native/skdp');
    const key = MasterKey.generate().deriveServerKey();
    ${body}`;
  const options = { cwd: new URL('../..', import.meta.url), encoding: 'utf8', timeout: 50_000 };
  return execFileSync(process.execPath, ['-e', script], options);
}

describe('streams', () => {
  test('a write whose memory is transferred before it is sent fails the tunnel', async () => {
    const client = (
      await startServer({}, (socket) => socket.on('error', () => {}).resume())
    ).dial();
    const data = new Uint8Array(MiB);
    const result = outcome(client.end(data));
    structuredClone(data.buffer, { transfer: [data.buffer] });
    expect((await result).error.cause.code).toBe('ERR_SHA3_INPUT_CHANGED');
  });

  test.each([256, 512])('writes of every size arrive in order at %i', async (strength) => {
    const client = (await startServer({ strength })).dial();
    const sizes = [
      0,
      1,
      980,
      981,
      982,
      1013,
      1014,
      0,
      65_535,
      65_536,
      65_537,
      2 * MiB,
      ...Array(3000).fill(7),
    ];
    const pieces = sizes.map((size, i) => noise(size, i));
    for (const piece of pieces) client.write(piece);
    const expected = Buffer.concat([...pieces, Buffer.from('é')]);
    expect((await buffer(client.end('é'))).equals(expected)).toBe(true);
    expect([client.bytesRead, client.bytesWritten]).toEqual([expected.length, expected.length]);
  });

  test.for([
    ['127.0.0.1', 'IPv4'],
    ['::1', 'IPv6'],
  ])('each end knows the other on %s', async ([host, family], { skip }) => {
    if (family === 'IPv6' && !hasIPv6) skip('this machine has no IPv6 loopback');
    const { port, keys, sockets } = await startServer({ host });
    const events = [];
    const client = connect(port, host, { key: keys.device }, () => events.push(client.peerId));
    client.on('connect', () => events.push(client.peerId));
    await once(client, 'secureConnect');
    expect(events).toEqual([undefined, keys.server.id]);
    expect(client).toMatchObject({ remoteAddress: host, remotePort: port, remoteFamily: family });
    expect(sockets[0]).toMatchObject({ peerId: keys.device.id, remotePort: client.address().port });
    await expectEcho(client);
  });

  test('a path works in place of a port', async () => {
    const path = join(process.platform === 'win32' ? '\\\\?\\pipe' : '', directory, 'socket');
    const server = createServer({ key: keys.server }, echo).listen(path);
    await once(server, 'listening');
    await expectEcho(connect({ key: keys.device, path }));
    await once(server.close(), 'close');
  });

  test('a reader that waits for minutes holds the writer back, and then gets everything', async () => {
    let ahead = 0;
    const clock = () => Date.now() / 1000 + ahead;
    const { dial, sockets } = await startServer({ clock }, () => {});
    const client = dial({ clock });
    const chunk = noise(MiB);
    let written = 0;
    // The system's buffers take an unknown amount first.
    for (let isBlocked = false; !isBlocked; written++) {
      expect(written).toBeLessThan(100);
      expect(client.write(chunk)).toBe(false);
      await until(() => expect(sockets[0].bytesRead).toBeGreaterThan(0));
      isBlocked = await Promise.race([
        once(client, 'drain').then(() => false),
        setTimeout(200, true),
      ]);
      if (!client.writableNeedDrain) isBlocked = false;
    }
    expect(sockets[0].readableLength).toBeLessThan(MiB / 4);
    ahead = 200;
    client.end();
    const { data, error } = await outcome(sockets[0]);
    expect([error, data.equals(Buffer.concat(Array(written).fill(chunk)))]).toEqual([null, true]);
  });

  test('with allowHalfOpen, a server answers after reading to the end', async () => {
    const { dial, errors } = await startServer({ allowHalfOpen: true }, async (socket) => {
      const request = await text(socket);
      await setTimeout(20);
      socket.end(request.toUpperCase());
    });
    expect([await text(dial().end('question')), errors]).toEqual(['QUESTION', []]);
  });

  test('HTTP runs over it', async () => {
    const web = http.createServer((request, response) => response.end(request.socket.peerId));
    const { dial, keys } = await startServer({}, (socket) => web.emit('connection', socket));
    const [response] = await once(http.get({ createConnection: () => dial() }), 'response');
    expect(await text(response)).toBe(keys.device.id);
  });

  test('a hundred clients at once lose nothing, and leave nothing open', async () => {
    const { dial, server, errors } = await startServer();
    await Promise.all(Array.from({ length: 100 }, (_, i) => expectEcho(dial(), noise(5000, i))));
    await once(server.close(), 'close');
    expect(errors).toEqual([]);
  });

  test('idle time and keep-alives are reported', async () => {
    const client = (await startServer({ keepAliveInterval: 1000 })).dial().setTimeout(20);
    const [[control]] = await Promise.all([once(client, 'control'), once(client, 'timeout')]);
    expect(control).toEqual({ type: 'keepalive', authenticated: false });
    await expectEcho(client);
  });

  test('a timeout of 0 takes its listener off, as in node:net', async () => {
    const client = (await startServer()).dial();
    const listener = () => {};
    expect(client.setTimeout(1e6, listener).listeners('timeout')).toEqual([listener]);
    expect(client.setTimeout(0, listener).listeners('timeout')).toEqual([]);
  });

  test.each(['secureConnect', 'data', 'control'])(
    'a %s listener that throws costs neither data nor the end, if the process goes on',
    (event) => {
      // Corking makes the handshake's last packet, the data and the close arrive as one.
      const script = `
        const seen = new Set();
        process.on('uncaughtException', (error) => seen.add(error.message));
        process.on('exit', () => console.log([...seen].sort().join()));
        const server = createServer({ key }, (socket) => socket.end('greeting'));
        server.prependListener('connection', (tcp) => tcp.on('data', () => {
          tcp.cork();
          setImmediate(() => tcp.uncork());
        }));
        server.unref().listen(0, () => {
          const client = connect(server.address().port, { key: key.deriveDeviceKey() });
          client.on('data', (chunk) => seen.add(String(chunk))).on('end', () => seen.add('end'));
          client.on('${event}', () => { throw new Error('thrown'); });
        });`;
      expect(outputOf(script)).toBe('end,greeting,thrown\n');
    },
  );
});

describe('ending', () => {
  test.each([
    ['end', undefined, (socket) => socket.end()],
    ['destroy', undefined, (socket) => socket.destroy()],
    ['destroy with an error', 'general_failure', (socket) => socket.destroy(new Error('disk'))],
    [
      'destroy with data unsent',
      'transmit_failure',
      (socket) => socket.write(noise(MiB)) || socket.destroy(),
    ],
  ])('%s shows at the peer as %s', async (_, reason, end) => {
    const { error, ended } = await outcome((await startServer({}, end)).dial());
    expect([error?.reason, ended]).toEqual([reason, reason === undefined]);
  });

  test('writing to a peer that has gone is an error', async () => {
    const { dial, server } = await startServer({}, (socket) => socket.destroy());
    const client = dial({ allowHalfOpen: true }).on('error', () => {});
    await once(client.resume(), 'end');
    await once(server.close(), 'close');
    let error;
    for (let i = 0; i < 1000 && !error; i++)
      error = await new Promise((done) => client.write(noise(MiB), done));
    expect(error.code).toMatch(/^E(PIPE|CONNRESET|CONNABORTED)$/);
  });

  test('a write names the reset that came before it', async () => {
    const { dial, server } = await startServer({ keepAliveInterval: 0 }, () => {});
    const connecting = vi.spyOn(net.Socket.prototype, 'connect');
    const client = dial({ allowHalfOpen: true }).on('error', () => {});
    const [ours] = connecting.mock.contexts;
    connecting.mockRestore();
    const [[theirs]] = await Promise.all([
      once(server, 'connection'),
      once(client, 'secureConnect'),
    ]);
    theirs.write(closePacket(0));
    await once(client.resume(), 'end');
    theirs.resetAndDestroy();
    await once(ours, 'error');
    expect((await new Promise((done) => client.write('late', done))).code).toBe('ECONNRESET');
  });

  test('a refused connection fails the socket and its waiting writes', async () => {
    const client = connect({ key: keys.device, path: join(directory, 'absent') }).on(
      'error',
      () => {},
    );
    const error = await new Promise((done) => client.write('early', done));
    expect(error).toBeInstanceOf(Sha3Error);
    expect(error).toMatchObject({ code: 'ENOENT', syscall: 'connect' });
  });

  test.each(['before', 'connect', 'secureConnect'])(
    'a signal aborts a client at %s',
    async (event) => {
      const controller = new AbortController();
      if (event === 'before') controller.abort('why');
      const client = (await startServer()).dial({ signal: controller.signal });
      client.once(event, () => controller.abort('why'));
      expect((await outcome(client)).error).toMatchObject({
        name: 'AbortError',
        code: 'ABORT_ERR',
        cause: 'why',
      });
      expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
    },
  );

  test('a signal closes a server and its tunnels', async () => {
    const controller = new AbortController();
    const { dial, server } = await startServer({ signal: controller.signal });
    const client = dial().once('secureConnect', () => controller.abort());
    const [{ error }] = await Promise.all([outcome(client), once(server, 'close')]);
    expect(error.reason).toBe('channel_down');
  });

  test('an expired key opens no connection and starts no server', async () => {
    const { dial, keys } = await startServer();
    const clock = () => keys.master.expiry;
    const client = dial({ clock });
    expect(client.destroyed).toBe(true);
    expect((await outcome(client)).error.code).toBe('ERR_SHA3_SKDP_KEY_EXPIRED');
    expect(thrownBy(() => createServer({ key: keys.server, clock })).code).toBe(
      'ERR_SHA3_SKDP_KEY_EXPIRED',
    );
  });

  test('no timer keeps a process alive', () => {
    const script = `
      const server = createServer({ key, ratchet: true }, (socket) => socket.unref()).listen(0, () => {
        const options = { key: key.deriveDeviceKey(), ratchet: { interval: 1e6 } };
        const client = connect(server.address().port, options, () => console.log('up', !!client.unref()));
      }).unref();`;
    expect(outputOf(script)).toBe('up true\n');
  });
});

describe('ratchets', () => {
  test('on demand, even before the handshake and during one another', async () => {
    const { dial, sockets } = await startServer({ ratchet: true });
    const client = dial({ ratchet: true });
    await client.ratchet();
    await Promise.all([client.ratchet(), client.ratchet(), client.ratchet()]);
    expect([client.ratchets, sockets[0].ratchets]).toEqual([3, 3]);
    await expect(sockets[0].ratchet()).rejects.toThrow(/Only a client/);
    await expectEcho(client);
    await expect(client.ratchet()).rejects.toMatchObject({ reason: 'channel_down' });
  });

  test('by bytes, counted in both directions', async () => {
    const client = (await startServer({ ratchet: true })).dial({ ratchet: { bytes: 1000 } });
    const counts = [];
    for (let i = 0; i < 7; i++) {
      client.write(noise(200));
      await once(client, 'data');
      counts.push(client.ratchets);
    }
    expect(counts).toEqual([0, 0, 1, 1, 1, 2, 2]);
    await expectEcho(client, noise(MiB));
  });

  test('by time', async () => {
    const client = (await startServer({ ratchet: true })).dial({ ratchet: { interval: 5 } });
    for (let i = 0; i < 3; i++) await once(client, 'ratchet');
    await expectEcho(client);
  });

  test('are refused after end(), while the server is still open', async () => {
    const { dial } = await startServer({ ratchet: true, allowHalfOpen: true }, () => {});
    const client = dial({ ratchet: true });
    await once(client, 'secureConnect');
    const asked = Promise.allSettled([client.ratchet(), client.ratchet()]);
    await once(client.end(), 'finish');
    await expect(client.ratchet()).rejects.toMatchObject({ reason: 'channel_down' });
    expect((await asked).map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
  });

  test('need both ends', async () => {
    const { dial } = await startServer();
    await expect(dial().ratchet()).rejects.toMatchObject({ code: 'ERR_SHA3_SKDP_STATE' });
    const client = dial({ ratchet: true }).on('error', () => {});
    await expect(client.ratchet()).rejects.toMatchObject({
      reason: 'connection_failure',
      fromPeer: true,
    });
  });
});

describe('servers', () => {
  test('a connection over the limit is dropped, and a freed place is taken', async () => {
    const { dial, server } = await startServer({ maxConnections: 1 });
    const first = dial();
    const [[tcp]] = await Promise.all([once(server, 'connection'), once(first, 'secureConnect')]);
    const second = dial();
    const [{ error }] = await Promise.all([outcome(second), once(server, 'drop')]);
    expect([error instanceof Sha3Error, second.peerId]).toEqual([true, undefined]);
    await Promise.all([expectEcho(first), once(tcp, 'close')]);
    await expectEcho(dial());
  });

  test('a device can be denied while the server runs', async () => {
    const denied = new Set();
    const { dial, keys, errors } = await startServer({ deny: (id) => denied.has(id) });
    await expectEcho(dial());
    denied.add(keys.device.id);
    expect((await outcome(dial())).error.fromPeer).toBe(true);
    expect(errors[0].code).toBe('ERR_SHA3_SKDP_DEVICE_DENIED');
  });

  test('a server is on loopback', async () => {
    const server = createServer({ key: keys.server });
    await new Promise((done) => server.listen(0, done));
    expect(server.address().address).toBe('127.0.0.1');
    server.close();
  });

  test.each([
    [[], { port: 2201, host: '127.0.0.1' }],
    [['80', 9], { port: '80', host: '127.0.0.1', backlog: 9 }],
    [[80, ''], { port: 80, host: '127.0.0.1' }],
    [[80, '::', 9], { port: 80, host: '::', backlog: 9 }],
    [[{ port: 80, host: null, exclusive: true }], { port: 80, host: '127.0.0.1', exclusive: true }],
    [[{ path: 'name', port: undefined }], { path: 'name' }],
    [[{ fd: 9 }], { fd: 9 }],
  ])('listen(...%j) asks for %j', (args, options) => {
    const spy = vi.spyOn(net.Server.prototype, 'listen').mockReturnThis();
    onTestFinished(() => spy.mockRestore());
    createServer({ key: keys.server }).listen(...args);
    expect(spy.mock.calls).toEqual([[options, undefined]]);
  });

  test('a client goes to loopback and 2201 by default', () => {
    const spy = vi.spyOn(net.Socket.prototype, 'connect').mockReturnValue({ write() {} });
    onTestFinished(() => spy.mockRestore());
    connect({ key: keys.device }).destroy();
    expect(spy.mock.calls).toEqual([[{ host: '127.0.0.1', port: 2201 }]]);
  });
});

test.each([
  [(o) => connect({ ...o, port: 65_536 }), /port must be/],
  [(o) => connect(o.port, o), /port is given twice/],
  [(o) => connect({ ...o, host: '' }), /host must not be empty/],
  [(o) => connect({ ...o, path: 'name' }), /either path or port/],
  [(o) => connect({ ...o, family: 5 }), /family/],
  [(o) => connect({ ...o, localAddress: 'here' }), /localAddress/],
  [(o) => connect({ ...o, rejectUnauthorized: false }), /"rejectUnauthorized"/],
  [(o) => connect({ ...o, handshakeTimeout: 2 ** 31 }), /handshakeTimeout/],
  [(o) => connect({ ...o, ratchet: { seconds: 5 } }), /"seconds"/],
  [(o) => connect({ ...o, ratchet: { bytes: 0 } }), /bytes must be/],
  [(o) => connect({ ...o, signal: new AbortController() }), /an AbortSignal/],
  [(o) => connect(o, 'listener'), /must be a function/],
  [() => createServer({ key: keys.device }), /not a DeviceKey/],
  [() => createServer({ key: keys.server, ratchet: { bytes: 9 } }), /true or false/],
  [() => createServer({ key: keys.server, maxConnections: 0 }), /maxConnections/],
  [() => createServer({ key: keys.server, port: 0 }), /"port"/],
  [() => new SkdpSocket(), /come from connect/],
])('refuses %s', async (call, message) => {
  const port = await listen(net.createServer());
  expect(() => call({ key: keys.device, port })).toThrow(message);
});
