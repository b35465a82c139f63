// Sends a file, and compares the server's digest with ours. That digest is also what shows that the
// whole file arrived: the end of a stream proves nothing, because a close packet can be forged.
import { createReadStream } from 'node:fs';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { hashFile } from 'sha3-native';
import { connect, DeviceKey } from 'sha3-native/skdp';
import { main } from './main.mjs';

const usage = 'send.mjs DEVICE_KEY FILE [PORT] [HOST]';

main(usage, 2, async (keyPath, file, port = '2201', host = '127.0.0.1') => {
  const key = await DeviceKey.load(keyPath);
  const ours = await hashFile('sha3-256', file, 'hex');

  const socket = connect({ key, host, port: Number(port) });
  const [theirs] = await Promise.all([text(socket), pipeline(createReadStream(file), socket)]);

  if (theirs !== ours) throw new Error(`The digests differ: ours is ${ours}, theirs "${theirs}"`);
  console.log(`${socket.peerId} has all of ${file}: ${ours}`);
});
