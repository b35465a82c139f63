// Single calls and batches, each against its target.
import assert from 'node:assert/strict';
import crypto from 'node:crypto';
import { kmac256 } from '@noble/hashes/sha3-addons.js';
import { createSHA3 } from 'hash-wasm';
import {
  createHash,
  Digest,
  hash,
  hashMany,
  hashManyAsync,
  HMAC,
  KMAC,
  sha3_256,
} from 'sha3-native';
import { median } from '../measure.mjs';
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
    targets: { '`crypto.hash`': 1.9 },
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

/** @param {() => Promise<unknown>} work */
async function cpuTimeOf(work) {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return user + system;
}

/** @param {import('../bench.mjs').Bench} bench */
async function asyncBatch(bench) {
  const title = '`hashManyAsync`, 64 KiB: CPU time of an array, beside the packed form';
  if (!bench.wants(title)) return;
  const [data, size] = [randomData(64 * MiB), 64 * KiB];
  const rows = cut(data, size);
  const array = () => hashManyAsync('sha3-256', rows);
  const packed = () => hashManyAsync('sha3-256', { data, size });
  const expected = Buffer.concat(rows.map((row) => crypto.hash('sha3-256', row, 'buffer')));
  assert.deepEqual([await array(), await packed()], [expected, expected]);
  const ratios = [];
  for (let turn = 0; turn < 21; turn++)
    ratios.push((await cpuTimeOf(array)) / (await cpuTimeOf(packed)));
  bench.limit(title, { value: 100 * median(ratios), unit: '%', most: 115 });
}

/** @param {import('../bench.mjs').Bench} bench */
async function intoOutput(bench) {
  const peer = 'the call that allocates';
  const digest = Buffer.alloc(32);
  await bench.compare({
    title: '64 B into `output`',
    ours: () => sha3_256(short, { output: digest }),
    peers: { [peer]: () => sha3_256(short) },
    targets: { [peer]: 1.15 },
  });
  for (const count of [16, 4096]) {
    const [data, output] = [randomData(64 * count), Buffer.alloc(32 * count)];
    await bench.compare({
      title: `\`hashMany\` into \`output\`, ${count} of 64 B`,
      items: count,
      ours: () => hashMany('sha3-256', { data, size: 64 }, { output }),
      peers: { [peer]: () => hashMany('sha3-256', { data, size: 64 }) },
      targets: { [peer]: 1.15 },
    });
  }
}

/** @param {import('../bench.mjs').Bench} bench */
async function onTwoThreads(bench) {
  const data = randomData(64 * MiB);
  const rows = cut(data, 4 * KiB);
  /** @type {[string, (threads: number) => unknown][]} */
  const calls = [
    ['KT128, 64 MiB', (threads) => hash('kt128', data, { threads })],
    [
      '`hashMany`, 64 MiB of 64 B, packed',
      (threads) => hashMany('sha3-256', { data, size: 64 }, { threads }),
    ],
    ['`hashMany`, 64 MiB of 4 KiB, array', (threads) => hashMany('sha3-256', rows, { threads })],
  ];
  for (const [title, call] of calls) {
    await bench.compare({
      title: `${title}, \`threads: 2\``,
      bytes: data.length,
      ours: () => call(2),
      peers: { 'one thread': () => call(1) },
      targets: { 'one thread': 1.7 },
    });
  }
}

/** @param {import('../bench.mjs').Bench} bench */
export default async function (bench) {
  await singleCalls(bench);
  await macs(bench);
  await batches(bench);
  await asyncBatch(bench);
  await intoOutput(bench);
  await onTwoThreads(bench);
}
