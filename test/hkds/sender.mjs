// A device that sends until it is killed. Each line that it prints is a message that has left.
import { writeSync } from 'node:fs';
import { Client, FileCounterStore, Server } from 'sha3-native/hkds';

const [path, reserve] = process.argv.slice(2);
const settings = { mode: 512, multiplier: 2 };
const server = new Server({
  ...settings,
  masterKey: { bdk: Buffer.alloc(64, 1), stk: Buffer.alloc(64, 2) },
});
const deviceId = Buffer.alloc(12);
const open = () =>
  Client.open({
    ...settings,
    deviceId,
    deviceKey: server.deviceKey(deviceId),
    store: new FileCounterStore(path),
    fetchToken: (ksn) => server.encryptToken(ksn),
    reserve: Number(reserve),
  });

let client = await open();
for (let i = 0; i < 100_000; i++) {
  try {
    // The plaintext is zeros, so the ciphertext starts with the key itself.
    const zeros = Buffer.alloc(16);
    const { ksn, ciphertext } = await (i % 3
      ? client.encrypt(zeros)
      : client.encryptUnauthenticated(zeros));
    writeSync(1, `${ksn.readUInt32BE(12)} ${ciphertext.toString('hex')}\n`);
  } catch (error) {
    if (error.code !== 'ERR_SHA3_HKDS_COUNTER_MOVED') throw error;
    client = await open();
  }
}
