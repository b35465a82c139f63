// Single calls and batches, each against its target.
import crypto from 'node:crypto';
import { kmac256 } from '@noble/hashes/sha3-addons.js';
import { createSHA3 } from 'hash-wasm';
import { createHash, Digest, hash, hashMany, HMAC, KMAC, sha3_256 } from 'sha3-native';
import { cut, KiB, MiB, randomData } from '../support.mjs';

/** @typedef {{ update(data: Buffer): Mac, final(): Buffer }} Mac */
/** @typedef {(name: string, key: Buffer, options: object) => Mac} CreateMac */
const { createMac } = /** @type {{ createMac?: CreateMac }} */ (crypto);

const short = randomData(64);
const key = randomData(32);

/** @param {import('../bench.mjs').Bench} bench */
async function singleCalls(bench) {
  const long = randomData(MiB);
  await bench.compare({
    title: 'SHA3-256, 1 MiB',
    bytes: MiB,
    ours: () => hash('sha3-256', long, 'hex'),
    peers: { '`crypto.hash`': () => crypto.hash('sha3-256', long) },
    targets: { '`crypto.hash`': 1.2 },
  });
  await bench.compare({
    title: '64 B to hex',
    ours: () => hash('sha3-256', short, 'hex'),
    peers: { '`crypto.hash`': () => crypto.hash('sha3-256', short) },
    targets: { '`crypto.hash`': 2 },
  });
  const text = short.toString('hex', 0, 32);
  await bench.compare({
    title: '64 characters to hex',
    ours: () => sha3_256(text, 'hex'),
    peers: { '`crypto.hash`': () => crypto.hash('sha3-256', text) },
  });
  const wasm = await createSHA3(256);
  await bench.compare({
    title: '64 B to a Buffer',
    ours: () => sha3_256(short),
    peers: { 'hash-wasm, reused': () => wasm.init().update(short).digest('binary') },
    targets: { 'hash-wasm, reused': 1.6 },
  });
  const nodeObject = () => crypto.createHash('sha3-256').update(short).digest();
  await bench.compare({
    title: 'New `Digest`, update, digest, 64 B',
    ours: () => new Digest('sha3_256').update(short).digest(),
    peers: { '`createHash`': nodeObject },
    targets: { '`createHash`': 2.5 },
  });
  await bench.compare({
    title: 'Our `createHash`, update, digest, 64 B',
    ours: () => createHash('sha3-256').update(short).digest(),
    peers: { '`createHash`': nodeObject },
  });
}

/** @param {import('../bench.mjs').Bench} bench */
async function macs(bench) {
  const kmac = new KMAC('kmac_256', 32, key);
  await bench.compare({
    title: 'KMAC256, 64 B, reused',
    ours: () => kmac.reset().update(short).digest(),
    peers: {
      noble: () => kmac256(key, short, { dkLen: 32 }),
      ...(createMac && {
        '`createMac`': () => createMac('kmac256', key, { outputLength: 32 }).update(short).final(),
      }),
    },
    targets: { noble: 10 },
  });
  const hmac = new HMAC('hmac-sha3-256', key);
  await bench.compare({
    title: 'HMAC-SHA3-256, 64 B, reused',
    ours: () => hmac.reset().update(short).digest(),
    peers: { '`createHmac`': () => crypto.createHmac('sha3-256', key).update(short).digest() },
    targets: { '`createHmac`': 2 },
  });
}

/** @param {import('../bench.mjs').Bench} bench */
async function batches(bench) {
  const loop = 'a loop of `crypto.hash`';
  for (const { title, size, isPacked, target } of [
    { title: '`hashMany`, 64 B, packed', size: 64, isPacked: true, target: 7 },
    { title: '`hashMany`, 64 B, array', size: 64, isPacked: false, target: 4 },
    { title: '`hashMany`, 4 KiB, packed', size: 4 * KiB, isPacked: true, target: 2.7 },
    { title: '`hashMany`, 4 KiB, array', size: 4 * KiB, isPacked: false, target: 2.7 },
  ]) {
    const data = randomData(size === 64 ? MiB / 4 : 4 * MiB);
    const rows = cut(data, size);
    await bench.compare({
      title,
      items: rows.length,
      ours: () => hashMany('sha3-256', isPacked ? { data, size } : rows),
      peers: { [loop]: () => rows.map((row) => crypto.hash('sha3-256', row)) },
      targets: { [loop]: target },
    });
  }
  const rows = cut(randomData(MiB / 4), 64);
  const nobleLoop = () => rows.map((row) => kmac256(key, row, { dkLen: 32 }));
  await bench.compare({
    title: '`hashMany` KMAC256, 64 B, one key',
    items: rows.length,
    ours: () => hashMany('kmac256', rows, { key, length: 32 }),
    peers: { 'a loop of noble': nobleLoop },
    targets: { 'a loop of noble': 30 },
  });
  const keys = rows.map(() => key);
  await bench.compare({
    title: '`hashMany` KMAC256, 64 B, a key each',
    items: rows.length,
    ours: () => hashMany('kmac256', rows, { key: keys, length: 32 }),
    peers: { 'a loop of noble': nobleLoop },
  });
}

/** @param {import('../bench.mjs').Bench} bench */
export default async function (bench) {
  await singleCalls(bench);
  await macs(bench);
  await batches(bench);
}
