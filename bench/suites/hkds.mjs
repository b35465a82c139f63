// An HKDS-256 server, beside one short hash by Node.
import crypto from 'node:crypto';
import { Client, generateMasterKey, Server, UnsafeMemoryCounterStore } from 'sha3-native/hkds';
import { randomData } from '../support.mjs';

const settings = /** @type {const} */ ({ mode: 256, multiplier: 4 });
const masterKey = generateMasterKey(settings.mode);
const PEER = '`crypto.hash`, 64 B';
/** Meets every slot equally often, with a tag (33 slots) or without (34). */
const COUNT = 33 * 34 * 8;

/**
 * Messages from as many devices, with their plaintexts.
 * @param {Server} server
 * @param {boolean} hasTag
 * @param {number} dataLength
 */
async function traffic(server, hasTag, dataLength) {
  const plaintexts = Array.from({ length: COUNT }, () => randomData(16));
  const messages = [];
  for (const [i, plaintext] of plaintexts.entries()) {
    const deviceId = randomData(12);
    const client = await Client.open({
      ...settings,
      deviceId,
      deviceKey: server.deviceKey(deviceId),
      store: new UnsafeMemoryCounterStore(34 * i + (i % (hasTag ? 33 : 34))),
      fetchToken: (ksn) => server.encryptToken(ksn),
    });
    const associatedData = dataLength > 0 ? randomData(dataLength) : undefined;
    const { ksn, ciphertext } = await (hasTag
      ? client.encrypt(plaintext, associatedData)
      : client.encryptUnauthenticated(plaintext));
    messages.push({ ksn, ciphertext, associatedData });
  }
  return { messages, expected: plaintexts };
}

/** @param {import('../bench.mjs').Bench} bench */
export default async function (bench) {
  const short = randomData(64);
  const peers = {
    [PEER]: () => {
      for (let i = 0; i < COUNT; i++) crypto.hash('sha3-256', short);
    },
  };
  for (const { kind, hasTag, dataLength } of [
    { kind: 'decrypt', hasTag: false, dataLength: 0 },
    { kind: 'verify and decrypt', hasTag: true, dataLength: 0 },
    { kind: 'verify with 16 B of data and decrypt', hasTag: true, dataLength: 16 },
  ]) {
    const server = new Server({ ...settings, masterKey, unsafeUnauthenticatedDevices: !hasTag });
    const { messages, expected } = await traffic(server, hasTag, dataLength);
    const method = hasTag ? 'decrypt' : 'decryptUnauthenticated';
    const forms = [
      { form: 'single', least: 0.35, ours: () => messages.map((each) => server[method](each)) },
      { form: 'batch', least: 1, ours: () => server[`${method}Many`](messages).data },
      {
        form: 'async batch',
        ours: async () => (await server[`${method}ManyAsync`](messages)).data,
      },
    ];
    for (const { form, least, ours } of forms) {
      await bench.compare({
        title: `HKDS-256 ${kind}, ${form}`,
        items: COUNT,
        ours,
        expected,
        peers,
        unlike: [PEER],
        targets: least === undefined || dataLength > 0 ? {} : { [PEER]: least },
      });
    }
  }
}
