// node server.mjs FOLDER [PORT]: hands out tokens and accepts messages, on loopback.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import {
  encodePacket,
  ErrorCode,
  MemoryReplayGuard,
  parseKsn,
  readPackets,
  Server,
} from 'sha3-native/hkds';

const [folder, port = '0'] = process.argv.slice(2);
if (folder === undefined) {
  console.error('Usage: node server.mjs FOLDER [PORT]');
  process.exit(2);
}

const { settings, bdk, stk, deviceId } = JSON.parse(
  readFileSync(join(folder, 'server.json'), 'utf8'),
);
const seenPath = join(folder, 'seen.json');
const replayGuard = new MemoryReplayGuard(
  existsSync(seenPath) ? JSON.parse(readFileSync(seenPath, 'utf8')) : [],
);
const server = new Server({
  ...settings,
  masterKey: { bdk: Buffer.from(bdk, 'hex'), stk: Buffer.from(stk, 'hex') },
  replayGuard,
  // Only a known terminal, and only for keys that lie a little ahead of its last message. Beyond
  // loopback, also authenticate the link: a token request proves nothing about its sender.
  authorizeToken: ({ device, counter }) => {
    const last = new Map(replayGuard).get(device) ?? -1;
    return device === deviceId && counter > last && counter <= last + 1000;
  },
});

/**
 * @param {import('sha3-native/hkds').Packet} packet
 * @returns {import('sha3-native/hkds').Packet}
 */
function answer(packet) {
  if (packet.type === 'token-request')
    return { type: 'token-response', encryptedToken: server.encryptToken(packet.ksn) };
  if (packet.type !== 'message-request') throw new Error(`Unexpected ${packet.type}`);
  const plaintext = server.decrypt(packet);
  writeFileSync(`${seenPath}.tmp`, JSON.stringify([...replayGuard]), { flush: true });
  renameSync(`${seenPath}.tmp`, seenPath);
  console.log(`Key ${parseKsn(packet.ksn).counter}: ${plaintext.toString().trimEnd()}`);
  return { type: 'message-response', body: Buffer.from('accepted'.padEnd(16)) };
}

const listener = createServer(async (socket) => {
  socket.on('error', () => socket.destroy());
  try {
    const chunks = socket.iterator({ destroyOnReturn: false });
    for await (const packet of readPackets(settings.mode, chunks))
      socket.write(encodePacket(settings.mode, answer(packet)));
  } catch (error) {
    console.log(`Refused: ${/** @type {Error} */ (error).message}`);
    const body = Buffer.alloc(16);
    socket.end(encodePacket(settings.mode, { type: 'error', code: ErrorCode.refused, body }));
    socket.resume();
  }
});
listener.listen(Number(port), '127.0.0.1', () => {
  const address = /** @type {import('node:net').AddressInfo} */ (listener.address());
  console.log(`Listening on port ${address.port}`);
});
