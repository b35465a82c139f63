// The tree hashes and the rest of the family on long input.
import crypto from 'node:crypto';
import { kt128, parallelhash128, tuplehash128, turboshake128 } from '@noble/hashes/sha3-addons.js';
import { hash, hashAsync, hashMany, hashManyAsync, KangarooTwelve } from 'sha3-native';
import { cut, KiB, MiB, randomData } from '../support.mjs';

const data = randomData(32 * MiB);
const sha3 = 'node:crypto SHA3-256';
const sha2 = 'node:crypto SHA-256';
const shake = 'node:crypto SHAKE128';
const nodeShake = () => crypto.createHash('shake128', { outputLength: 32 }).update(data).digest();

/** Node 24 has KT128 in Web Crypto. */
async function webCryptoKt128() {
  const work = async () =>
    new Uint8Array(
      await crypto.subtle.digest(/** @type {never} */ ({ name: 'KT128', outputLength: 256 }), data),
    );
  return work().then(
    () => ({ '`subtle.digest` KT128': work }),
    () => ({}),
  );
}

/** @param {import('../bench.mjs').Bench} bench */
async function oneThread(bench) {
  const bytes = data.length;
  const expected = kt128(data, { dkLen: 32 });
  await bench.compare({
    title: 'KT128, 32 MiB',
    bytes,
    expected,
    ours: () => hash('kt128', data),
    peers: {
      [sha3]: () => crypto.hash('sha3-256', data),
      [sha2]: () => crypto.hash('sha256', data),
      ...(await webCryptoKt128()),
    },
    unlike: [sha3, sha2],
    targets: { [sha3]: 6, [sha2]: 2 },
  });
  const pieces = cut(data, KiB);
  await bench.compare({
    title: 'KT128, 32 MiB in updates of 1 KiB',
    bytes,
    expected,
    ours: () =>
      pieces.reduce((kt, piece) => kt.update(piece), new KangarooTwelve('kt128', 32)).digest(),
    peers: { [sha3]: () => crypto.hash('sha3-256', data) },
    unlike: [sha3],
  });
  for (const { title, ours, reference, target } of [
    {
      title: 'ParallelHash128',
      ours: () => hash('parallelhash128', data),
      reference: () => parallelhash128(data, { blockLen: 8192, dkLen: 32 }),
      target: 2.6,
    },
    {
      title: 'TurboSHAKE128',
      ours: () => hash('turboshake128', data),
      reference: () => turboshake128(data, { dkLen: 32 }),
    },
    {
      title: 'TupleHash128',
      ours: () => hash('tuplehash128', [data]),
      reference: () => tuplehash128([data], { dkLen: 32 }),
    },
  ]) {
    if (!bench.wants(title)) continue;
    const targets = target === undefined ? undefined : { [shake]: target };
    await bench.compare({
      title: `${title}, 32 MiB`,
      bytes,
      ours,
      expected: reference(),
      peers: { [shake]: nodeShake },
      unlike: [shake],
      targets,
    });
  }
}

/** @param {import('../bench.mjs').Bench} bench */
async function twoThreads(bench) {
  const long = randomData(256 * MiB);
  const one = 'itself on one thread';
  await bench.compare({
    title: '`hashAsync` KT128, 256 MiB, two threads',
    bytes: long.length,
    ours: () => hashAsync('kt128', long, { threads: 2 }),
    peers: {
      [one]: () => hashAsync('kt128', long, { threads: 1 }),
      'the blocking `hash`': () => hash('kt128', long),
    },
    targets: { [one]: 1.7 },
  });
  const shared = new Uint8Array(new SharedArrayBuffer(long.length));
  shared.set(long);
  await bench.compare({
    title: 'The same from a SharedArrayBuffer, two threads',
    bytes: long.length,
    ours: () => hashAsync('kt128', shared, { threads: 2 }),
    peers: { [one]: () => hashAsync('kt128', shared, { threads: 1 }) },
  });
  const messages = { data, size: 64 };
  await bench.compare({
    title: '`hashManyAsync`, 64 B, packed, two threads',
    items: data.length / 64,
    ours: () => hashManyAsync('sha3-256', messages, { threads: 2 }),
    peers: { 'the blocking `hashMany`': () => hashMany('sha3-256', messages) },
  });
  const short = data.subarray(0, 64);
  await bench.compare({
    title: '`hashAsync` SHA3-256, 64 B',
    ours: () => hashAsync('sha3-256', short, 'hex'),
    peers: { '`crypto.hash`': () => crypto.hash('sha3-256', short) },
  });
}

/** @param {import('../bench.mjs').Bench} bench */
export default async function (bench) {
  await oneThread(bench);
  await twoThreads(bench);
}
