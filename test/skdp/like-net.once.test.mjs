// Each scenario runs on node:net and on a tunnel, and must see the same in both.
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { echo, listen, startServer } from './network.mjs';

const closed = (socket) => new Promise((done) => socket.on('close', done));
const stateOf = (socket) => [
  socket.connecting,
  socket.pending,
  socket.readyState,
  socket.timeout,
  socket.localAddress,
  socket.localFamily,
  typeof socket.localPort,
  Object.keys(socket.address()),
];

/** Gives the events of a socket, with its state at each, until well after it has closed. */
async function story(socket) {
  const seen = [];
  for (const event of ['lookup', 'connect', 'ready', 'timeout', 'end', 'error', 'close'])
    socket.on(event, (first) => seen.push([event, event === 'close' ? first : socket.readyState]));
  await closed(socket.resume());
  await setTimeout(60);
  return [seen, stateOf(socket), socket.bytesRead, socket.bytesWritten];
}

const SCENARIOS = {
  'an exchange': (socket) => story(socket.end('héllo')),
  'destroy while connecting': (socket) => story(socket.destroy()),
  'destroy with a write that waits': (socket) => {
    socket.write('a');
    return story(socket.destroy());
  },
  'destroy with an error': (socket) => story(socket.on('ready', () => socket.destroy(new Error()))),
  'a timeout that is due after destroy': (socket) =>
    story(
      socket.on('data', () => socket.setTimeout(20).destroy()).on('ready', () => socket.write('a')),
    ),
  'a timeout that is set after destroy': (socket) =>
    story(
      socket.on('data', () => socket.destroy().setTimeout(20)).on('ready', () => socket.write('a')),
    ),
  async destroySoon(socket) {
    socket.write('a');
    await once(socket, 'data');
    socket.write('bc');
    socket.destroySoon();
    return [await closed(socket), socket.writableFinished, socket.bytesWritten];
  },
  async 'queued and corked writes'(socket) {
    const counts = [];
    const write = (...args) => {
      socket.write(...args);
      counts.push(socket.bytesWritten);
    };
    write('é');
    write('00ff00', 'hex');
    await new Promise((done) => socket.write('a', done));
    socket.cork();
    write(new Uint8Array(5));
    write(Buffer.alloc(200_000));
    socket.uncork();
    write('last');
    await closed(socket.end().resume());
    return [counts, socket.bytesWritten, socket.bytesRead];
  },
  async 'the state through a life'(socket) {
    const states = [[socket.connecting, socket.pending, socket.readyState]];
    await once(socket, 'ready');
    states.push(stateOf(socket.setTimeout(1e6).setKeepAlive(true, 1000)), stateOf(socket.end()));
    await closed(socket.resume());
    return [states, stateOf(socket)];
  },
};

// The peer stays open, so that a tunnel's connection lingers after its socket has closed.
const slowToClose = (socket) => {
  socket.on('data', (chunk) => socket.write(chunk));
  socket.on('end', () => setTimeout(50).then(() => socket.end()));
};

test.each(Object.keys(SCENARIOS))('%s', async (name) => {
  const port = await listen(net.createServer({ allowHalfOpen: true }, slowToClose));
  const expected = await SCENARIOS[name](net.connect(port, '127.0.0.1'));
  const { dial } = await startServer({ allowHalfOpen: true }, slowToClose);
  expect(await SCENARIOS[name](dial())).toEqual(expected);
});

test.each(['before', 'after'])('unread data times out, if set %s both ends close', async (when) => {
  const run = async (socket) => {
    socket.end('a');
    if (when === 'before') socket.setTimeout(300);
    const hasTimedOut = once(socket, 'timeout');
    await once(socket, 'readable');
    await setTimeout(100);
    if (when === 'after') socket.setTimeout(20);
    await hasTimedOut;
    return [socket.pending, socket.timeout, await text(socket)];
  };
  const plain = net.connect(await listen(net.createServer(echo)), '127.0.0.1');
  const expected = await run(plain);
  expect(await run((await startServer()).dial())).toEqual(expected);
});

test('a name is looked up', async () => {
  const { port, dial } = await startServer({}, echo);
  const target = { port, host: 'localhost', family: 4 };
  const plain = net.connect(target);
  const [expected, actual] = await Promise.all([plain, dial(target)].map((s) => once(s, 'lookup')));
  plain.destroy();
  expect(actual).toEqual(expected);
});

test('an http.Agent keeps a tunnel for its next request', async () => {
  const web = http.createServer((request, response) => response.end(request.url));
  const { dial, sockets } = await startServer({}, (socket) => web.emit('connection', socket));
  const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
  agent.createConnection = () => dial();
  onTestFinished(() => agent.destroy());
  for (const path of ['/a', '/b'])
    expect(await text((await once(http.get({ agent, path }), 'response'))[0])).toBe(path);
  expect(sockets).toHaveLength(1);
});

test('the counters can be reset', async () => {
  const socket = (await startServer()).dial();
  socket.write('abc');
  socket.bytesWritten = 0;
  expect(socket.end('de').bytesWritten).toBe(2);
});
