// Servers and a relay on loopback, all closed when the test that made them ends.
import { once } from 'node:events';
import net from 'node:net';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { connect, createServer } from 'sha3-native/skdp';
import { onTestFinished, vi } from 'vitest';
import { makeKeys, packetsIn } from './sessions.mjs';

export const until = (check) => vi.waitFor(check, { timeout: 50_000, interval: 5 });

export async function listen(server, host = '127.0.0.1') {
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket.on('error', () => {})));
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server.listen(0, host), 'listening');
  return server.address().port;
}

/** Reads a socket until it closes. */
export function outcome(socket) {
  const chunks = [];
  socket.on('data', (chunk) => chunks.push(chunk)).on('error', () => {});
  return new Promise((resolve) => {
    socket.on('close', () =>
      resolve({ data: Buffer.concat(chunks), error: socket.errored, ended: socket.readableEnded }),
    );
  });
}

export const echo = (socket) => socket.pipe(socket);

/** `dial` connects to the server with a device's key and the same MAC mode. */
export async function startServer({ strength, host, ...options } = {}, onSocket = echo) {
  const keys = makeKeys({ strength });
  const errors = [];
  const sockets = [];
  const server = createServer({ key: keys.server, ...options }, onSocket)
    .on('secureConnection', (socket) => sockets.push(socket))
    .on('clientError', (error) => errors.push(error));
  const port = await listen(server, host);
  const dial = (more) => {
    const socket = connect({ key: keys.device, port, host, mac: options.mac, ...more });
    onTestFinished(() => void socket.destroy());
    return socket;
  };
  return { server, port, keys, errors, sockets, dial };
}

async function forward(source, target, tamper, pieceSize) {
  let pending = Buffer.alloc(0);
  let isCut = false;
  const link = { cut: () => (isCut = true), reset: () => target.resetAndDestroy() };
  for await (const chunk of source.iterator({ destroyOnReturn: false })) {
    // Waiting lets packets pile up, so that they leave joined.
    if (pieceSize) await setTimeout(1);
    const { packets, rest } = packetsIn(Buffer.concat([pending, chunk]));
    pending = rest;
    let bytes = Buffer.concat(packets.flatMap((packet) => (isCut ? [] : tamper(packet, link))));
    while (bytes.length > 0 && target.writable) {
      const size = pieceSize?.() ?? bytes.length;
      target.write(bytes.subarray(0, size));
      bytes = bytes.subarray(size);
      await setImmediate();
    }
    if (isCut) target.end();
  }
}

/**
 * Passes each packet through `toServer` or `toClient`, which return what to send in its place and
 * may `cut` or `reset` the link. `pieceSize` gives the size of each write. Resolves to the port.
 */
export function startRelay(port, { toServer = (p) => p, toClient = (p) => p, pieceSize }) {
  const options = { allowHalfOpen: true, noDelay: true };
  const relay = net.createServer(options, (client) => {
    const server = net.connect({ ...options, port, host: '127.0.0.1' }).on('error', () => {});
    client.on('close', () => server.end());
    const run = (source, target, tamper) =>
      forward(source, target, tamper, pieceSize).then(
        () => target.end(),
        () => target.end(),
      );
    run(client, server, toServer);
    run(server, client, toClient);
  });
  return listen(relay);
}
