// MACs and key derivation on short input, where starting a keyed hash is most of the work.
import crypto from 'node:crypto';
import { hkdf as nobleHkdf } from '@noble/hashes/hkdf.js';
import { hmac } from '@noble/hashes/hmac.js';
import { kmac256 } from '@noble/hashes/sha3-addons.js';
import { sha3_256 } from '@noble/hashes/sha3.js';
import { createHmac, hkdf, kmacKdf } from 'sha3-native';
import { randomData } from '../support.mjs';

const [key, salt, info, short] = [randomData(32), randomData(32), randomData(16), randomData(64)];

/** @param {import('../bench.mjs').Bench} bench */
export default async function (bench) {
  await bench.compare({
    title: '`createHmac`, SHA3-256, 64 B',
    ours: () => createHmac('sha3-256', key).update(short).digest(),
    peers: {
      'node:crypto': () => crypto.createHmac('sha3-256', key).update(short).digest(),
      noble: () => hmac(sha3_256, key, short),
    },
    targets: { 'node:crypto': 1.5 },
  });
  await bench.compare({
    title: '`createHmac`, SHA3-256, 64 B, to hex',
    ours: () => createHmac('sha3-256', key).update(short).digest('hex'),
    peers: { 'node:crypto': () => crypto.createHmac('sha3-256', key).update(short).digest('hex') },
    targets: { 'node:crypto': 1.5 },
  });
  for (const length of [32, 64]) {
    await bench.compare({
      title: `\`hkdf\`, SHA3-256, ${length} B from 64 B`,
      ours: () => hkdf('sha3-256', short, { salt, info, length }),
      peers: {
        '`hkdfSync`': () => new Uint8Array(crypto.hkdfSync('sha3-256', short, salt, info, length)),
        noble: () => nobleHkdf(sha3_256, short, salt, info, length),
      },
      targets: { '`hkdfSync`': 1.5 },
    });
  }
  await bench.compare({
    title: '`kmacKdf`, KMAC256, 32 B',
    ours: () => kmacKdf('kmac256', key, { label: info, context: short, length: 32 }),
    peers: { noble: () => kmac256(key, short, { personalization: info, dkLen: 32 }) },
  });
}
