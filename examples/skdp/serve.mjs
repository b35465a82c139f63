// Takes one file on each connection, and answers with its SHA3-256.
import { once } from 'node:events';
import { hashAsync } from 'sha3-native';
import { createServer, ServerKey } from 'sha3-native/skdp';
import { main } from './main.mjs';

main('serve.mjs SERVER_KEY [PORT] [HOST]', 1, async (path, port = '2201', host = '127.0.0.1') => {
  const key = await ServerKey.load(path);
  // allowHalfOpen lets the answer go out after the client has closed its side.
  const server = createServer({ key, allowHalfOpen: true }, async (socket) => {
    try {
      const digest = await hashAsync('sha3-256', socket, 'hex');
      console.log(`${socket.peerId} sent ${socket.bytesRead} bytes: ${digest}`);
      socket.end(digest);
    } catch (error) {
      socket.destroy(/** @type {Error} */ (error));
    }
  });
  server.on('clientError', (error) => console.error(`A connection failed: ${error.message}`));

  await once(server.listen(Number(port), host), 'listening');
  const address = /** @type {import('node:net').AddressInfo} */ (server.address());
  console.log(`Listening on ${address.address}, port ${address.port}`);
});
