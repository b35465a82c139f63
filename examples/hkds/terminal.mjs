// node terminal.mjs FOLDER PORT TEXT…: sends each text, of at most 16 bytes, under a key of its own.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { Client, encodePacket, FileCounterStore, readPackets } from 'sha3-native/hkds';

const [folder, port, ...texts] = process.argv.slice(2);
if (texts.length === 0 || texts.some((text) => Buffer.byteLength(text) > 16)) {
  console.error('Usage: node terminal.mjs FOLDER PORT TEXT…, each text of at most 16 bytes');
  process.exit(2);
}

const { settings, deviceId, deviceKey } = JSON.parse(
  readFileSync(join(folder, 'terminal.json'), 'utf8'),
);
const socket = connect(Number(port), '127.0.0.1');
await once(socket, 'connect');
const answers = readPackets(settings.mode, socket);

/** @param {import('sha3-native/hkds').Packet} packet */
async function ask(packet) {
  socket.write(encodePacket(settings.mode, packet));
  return (await answers.next()).value ?? undefined;
}

const client = await Client.open({
  ...settings,
  deviceId: Buffer.from(deviceId, 'hex'),
  deviceKey: Buffer.from(deviceKey, 'hex'),
  store: new FileCounterStore(join(folder, 'counter')),
  fetchToken: async (ksn) => {
    const answer = await ask({ type: 'token-request', ksn });
    if (answer?.type !== 'token-response') throw new Error('The server refused a token');
    return answer.encryptedToken;
  },
});
for (const text of texts) {
  const plaintext = Buffer.alloc(16, ' ');
  plaintext.write(text);
  const answer = await ask({ type: 'message-request', ...(await client.encrypt(plaintext)) });
  if (answer?.type !== 'message-response') throw new Error('The server refused the message');
  console.log(`${text}: ${answer.body.toString().trimEnd()}`);
}
client.destroy();
socket.end();
