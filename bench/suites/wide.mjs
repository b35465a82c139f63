// KPA and the other Keccak extensions of sha3-native/qsc.
import crypto from 'node:crypto';
import { Keccak } from '@noble/hashes/sha3.js';
import { hash, hashMany, KMAC, KPA, shake512 } from 'sha3-native/qsc';
import { cut, KiB, MiB, randomData } from '../support.mjs';

const data = randomData(MiB);
const sha3 = 'node:crypto SHA3-256';

/** No other library has KPA, so its result is checked against the same message in small pieces. */
async function longKpa(/** @type {import('../bench.mjs').Bench} */ bench) {
  for (const strength of [128, 256, 512]) {
    const name = `kpa${strength}`;
    const key = randomData(strength / 8);
    const inPieces = new KPA(name, strength / 8, key);
    for (const piece of cut(data, 64)) inPieces.update(piece);
    await bench.compare({
      title: `KPA-${strength}, 1 MiB`,
      bytes: MiB,
      expected: inPieces.digest(),
      ours: () => hash(name, data, { key }),
      peers: { [sha3]: () => crypto.hash('sha3-256', data) },
      unlike: [sha3],
      targets: strength === 256 ? { [sha3]: 5 } : undefined,
    });
  }
}

/** @param {import('../bench.mjs').Bench} bench */
async function shortMessages(bench) {
  const key = randomData(32);
  const short = data.subarray(0, 64);
  const hmac = 'node:crypto HMAC-SHA3-256';
  await bench.compare({
    title: 'KPA-256, 64 B, keyed for each call',
    expected: new KPA('kpa256', 32, key).update(short).digest(),
    ours: () => hash('kpa256', short, { key }),
    peers: { [hmac]: () => crypto.createHmac('sha3-256', key).update(short).digest() },
    unlike: [hmac],
  });

  const packed = { data: data.subarray(0, 256 * KiB), size: 64 };
  const messages = cut(packed.data, packed.size);
  const hazard = { hazardousForgeablePadding: true };
  for (const { title, name, mac, options } of [
    { title: 'KPA-256', name: 'kpa256', mac: new KPA('kpa256', 32, key) },
    { title: 'KMAC-512', name: 'kmac512', mac: new KMAC('kmac512', 64, key) },
    {
      title: "KMAC-512 with QSC's padding",
      name: 'kmac512',
      mac: new KMAC('kmac512', 64, key, null, hazard),
      options: hazard,
    },
  ]) {
    await bench.compare({
      title: `\`hashMany\` ${title}, 64 B, packed`,
      items: messages.length,
      ours: () => hashMany(name, packed, { key, ...options }),
      peers: {
        'one keyed object, reset': () => messages.map((one) => mac.reset().update(one).digest()),
      },
    });
  }
}

/** @param {import('../bench.mjs').Bench} bench */
export default async function (bench) {
  await longKpa(bench);
  await shortMessages(bench);
  const sameRate = 'node:crypto SHA3-512';
  await bench.compare({
    title: 'SHAKE-512, 1 MiB',
    bytes: MiB,
    expected: new Keccak(72, 0x1f, 64, true).update(data).digest(),
    ours: () => shake512(data),
    peers: { [sameRate]: () => crypto.hash('sha3-512', data) },
    unlike: [sameRate],
  });
}
