// A node:http server on loopback under wrk. The figure is the CPU time of the whole process, all its
// threads included, for each request.
import crypto from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { keccak_256 } from '@noble/hashes/sha3.js';
import { kmac256, kt128 } from '@noble/hashes/sha3-addons.js';
import { hashAsync } from 'sha3-native';
import { median } from '../measure.mjs';
import { MANY_FILES, SHARED_STREAMS } from '../shared-streams.mjs';
import { cut, GiB, KiB, MiB, randomData, withDirectory } from '../support.mjs';
import { Server, writeScript } from '../upload-client.mjs';

const ROUNDS = 5;
/** With the cores busy, V8 takes about three seconds to compile what a request runs. */
const WARM_UP_ROUNDS = 3;
const WITHIN_A_TENTH = 0.91;
const MIX = [1, 1, 4, 4, 16, 16, 64, 256].map((size) => size * KiB);

/** @type {Record<string, (body: Buffer) => Uint8Array>} */
const EXPECTED = {
  'sha3-256': (body) => crypto.createHash('sha3-256').update(body).digest(),
  sha256: (body) => crypto.createHash('sha256').update(body).digest(),
  'keccak-256': (body) => keccak_256(body),
  kmac256: (body) => kmac256(Buffer.alloc(32, 1), body, { dkLen: 64 }),
  kt128: (body) => kt128(body, { dkLen: 32 }),
};

/** @typedef {import('../bench.mjs').Bench} Bench */
/** @typedef {{ label: string, sizes: number[], name?: string, connections?: number }} Row */

/** Each way of ours in upload-server.mjs, and its counterpart on node:crypto. */
const PEER_WAYS = {
  hashAsync: 'crypto',
  hashThrough: 'cryptoTap',
  hashThroughPiped: 'cryptoTapPiped',
};

/** @type {(Row & { target: number, peerName?: string })[]} */
const ROWS = [
  { label: '1 KiB', sizes: [KiB], target: 0.9 },
  { label: '4 KiB', sizes: [4 * KiB], target: 0.9 },
  { label: '16 KiB', sizes: [16 * KiB], target: 1.5 },
  { label: '64 KiB', sizes: [64 * KiB], target: 1.9 },
  { label: '256 KiB', sizes: [256 * KiB], target: 1.9 },
  { label: '1 MiB', sizes: [MiB], target: 1.9 },
  { label: '1 to 256 KiB mixed', sizes: MIX, target: 1.5 },
  { label: '64 KiB', sizes: [64 * KiB], target: 1.9, name: 'keccak-256' },
  { label: '64 KiB', sizes: [64 * KiB], target: 1.9, name: 'kmac256' },
  { label: '1 MiB', sizes: [MiB], target: 1.1, name: 'kt128', peerName: 'sha256' },
  { label: '1 KiB, one connection', sizes: [KiB], target: 0.9, connections: 1 },
  { label: '64 KiB, one connection', sizes: [64 * KiB], target: 0.9, connections: 1 },
];

/**
 * A peer's cost is the sum of what its paths cost, less what those in `less` do.
 * @typedef {{ label: string, paths: string[], less?: string[], target: number }} Peer
 */

/** @type {(way: string, name: string, target: number) => Peer} */
const nodeCrypto = (way, name, target) => ({
  label: `node:crypto ${name}`,
  paths: [`/${way}/${name}`],
  target,
});

/** @type {(bench: Bench, title: string, ours: number[], peer: Pick<Peer, 'label' | 'target'>, theirs: number[]) => void} */
function addRatio(bench, title, ours, { label, target }, theirs) {
  const ratio = median(theirs.map((time, round) => time / ours[round]));
  bench.add({
    title,
    ours: `${median(ours).toFixed(0)} µs`,
    peer: label,
    theirs: `${median(theirs).toFixed(0)} µs`,
    ratio,
    target: `${target}×`,
    met: ratio >= target,
  });
}

/** @type {(bench: Bench, directory: string, way: string, row: Row, peers: Peer[]) => Promise<void>} */
async function compare(bench, directory, way, row, peers) {
  const { label, sizes, name = 'sha3-256', connections = 64 } = row;
  const title = `\`${way}\` ${name}, ${label}`;
  if (!bench.wants(title)) return;
  const script = writeScript(directory, sizes);
  await Server.with(async (server) => {
    const ourPath = `/${way}/${name}`;
    const body = crypto.randomBytes(sizes.at(-1) ?? 0);
    const digests = [name, ...(way === 'also' ? ['sha256'] : [])].map((each) =>
      EXPECTED[each](body),
    );
    if ((await server.put(ourPath, [body])) !== Buffer.concat(digests).toString('hex'))
      throw new Error(`${title}: wrong digest`);

    const all = [ourPath, ...peers.flatMap(({ paths, less = [] }) => [...paths, ...less])];
    /** @type {Record<string, number>[]} */
    const rounds = [];
    for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      /** @type {Record<string, number>} */
      const costs = {};
      for (const path of all)
        costs[path] = (await server.load(path, script, connections)).microseconds;
      if (round >= 0) rounds.push(costs);
    }
    const ours = rounds.map((costs) => costs[ourPath]);
    for (const peer of peers) {
      const theirs = rounds.map((costs) => {
        const sum = (/** @type {string[]} */ paths) =>
          paths.reduce((total, path) => total + costs[path], 0);
        return sum(peer.paths) - sum(peer.less ?? []);
      });
      addRatio(bench, title, ours, peer, theirs);
    }
  });
}

/** @type {(bench: Bench, directory: string) => Promise<void>} */
async function resumedAndAlso(bench, directory) {
  /** @type {(way: string) => Peer} */
  const byName = (way) => ({
    label: `\`${way}\``,
    paths: [`/${way}/sha3-256`],
    target: WITHIN_A_TENTH,
  });
  const apart = {
    label: 'the two apart, less one read',
    paths: ['/hashAsync/sha3-256', '/crypto/sha256'],
    less: ['/none'],
    target: 1,
  };
  for (const [label, size] of Object.entries({ '64 KiB': 64 * KiB, '1 MiB': MiB })) {
    const resumed = { label: `${label}, resumable`, sizes: [size] };
    await compare(bench, directory, 'updateAsync', resumed, [
      byName('hashAsync'),
      nodeCrypto('crypto', 'sha3-256', 1.8),
    ]);
    await compare(bench, directory, 'hashThroughResumed', resumed, [
      byName('hashThroughPiped'),
      nodeCrypto('cryptoTapPiped', 'sha3-256', 1.8),
    ]);
    await compare(bench, directory, 'also', { label: `${label}, with SHA-256`, sizes: [size] }, [
      apart,
    ]);
  }
}

/** @param {Bench} bench */
async function alternatingAlgorithms(bench) {
  const names = ['sha3-256', 'sha3-512'];
  const title = `Calls that alternate between ${names.join(' and ')}, 64 KiB`;
  if (!bench.wants(title)) return;
  const calls = cut(randomData(32 * MiB), 64 * KiB).map((data, i) => ({
    data,
    name: names[i % 2],
  }));
  const grouped = names.flatMap((name) => calls.filter((call) => call.name === name));
  /** @param {typeof calls} some */
  const run = (some) => Promise.all(some.map(({ name, data }) => hashAsync(name, data)));
  const digests = await run(calls);
  if (
    calls.some(
      ({ name, data }, i) => !crypto.createHash(name).update(data).digest().equals(digests[i]),
    )
  )
    throw new Error(`${title}: wrong digest`);

  /** @param {typeof calls} some */
  async function cost(some) {
    const start = process.cpuUsage();
    await run(some);
    const { user, system } = process.cpuUsage(start);
    return (user + system) / some.length;
  }
  /** @type {number[][]} */
  const [ours, theirs] = [[], []];
  for (let round = 0; round < 21; round++) {
    ours.push(await cost(calls));
    theirs.push(await cost(grouped));
  }
  addRatio(bench, title, ours, { label: 'the same calls grouped', target: WITHIN_A_TENTH }, theirs);
}

/** @type {(bench: Bench, directory: string) => Promise<void>} */
async function sharedStreams(bench, directory) {
  const piece = randomData(MiB);
  const upload = Array(GiB / MiB).fill(piece);
  const path = join(directory, 'file');
  writeFileSync(path, Buffer.concat(upload.slice(0, 10)));
  /** @type {(pieces: Buffer[]) => string} */
  const digestOf = (pieces) =>
    pieces.reduce((hash, each) => hash.update(each), crypto.createHash('sha3-256')).digest('hex');
  /** @type {string | undefined} */
  let uploadDigest;

  for (const pattern of Object.keys(SHARED_STREAMS)) {
    const title = `Peak resident memory for 1 GiB, ${pattern}`;
    if (!bench.wants(title)) continue;
    const [body, expected] = pattern.endsWith(MANY_FILES)
      ? [[Buffer.from(path)], digestOf(upload.slice(0, 10))]
      : [upload, (uploadDigest ??= digestOf(upload))];
    await Server.with(async (server) => {
      if ((await server.put(`/shared/${encodeURIComponent(pattern)}`, body)) !== expected)
        throw new Error(`${title}: wrong digest`);
      const most = pattern.includes('node:crypto') ? undefined : 150;
      bench.limit(title, { value: (await server.report()).peak / MiB, unit: 'MiB', most });
    });
  }
}

/** @type {(bench: Bench, directory: string) => Promise<void>} */
async function eventLoopDelay(bench, directory) {
  for (const [name, size] of /** @type {const} */ ([
    ['sha3-256', 64],
    ['sha3-256', 1024],
    ['kt128', 1024],
  ])) {
    const title = `Event-loop delay, p99, ${name}, ${size} KiB`;
    if (!bench.wants(title)) continue;
    const script = writeScript(directory, [size * KiB]);
    await Server.with(async (server) => {
      /** @type {number[][]} */
      const [ours, none] = [[], []];
      for (let round = 0; round < ROUNDS; round++) {
        ours.push((await server.load(`/hashAsync/${name}`, script, 64, true)).delay);
        none.push((await server.load('/none', script, 64, true)).delay);
      }
      bench.limit(`${title}, with no hash`, { value: median(none), unit: 'ms' });
      bench.limit(title, { value: median(ours), unit: 'ms', most: Math.ceil(median(none)) + 5 });
    });
  }
}

/** @param {Bench} bench */
async function slowUploads(bench) {
  const title = 'Memory for each of 1,000 slow uploads, beyond node:crypto’s';
  if (!bench.wants(title)) return;
  /** @type {number[]} */
  const peaks = [];
  for (const way of ['hashAsync', 'crypto']) {
    await Server.with(async (server) => {
      const sockets = Array.from({ length: 1000 }, () => connect(server.port, '127.0.0.1'));
      for (const socket of sockets)
        socket.write(
          `PUT /${way}/sha3-256 HTTP/1.1\r\nHost: a\r\nContent-Length: ${2 ** 30}\r\n\r\n`,
        );
      const piece = Buffer.alloc(8 * KiB);
      for (let round = 0; round < 40; round++) {
        for (const socket of sockets) socket.write(piece);
        await setTimeout(100);
        await server.report();
      }
      peaks.push((await server.report()).peak);
      for (const socket of sockets) socket.destroy();
    });
  }
  bench.limit(title, { value: (peaks[0] - peaks[1]) / 1000 / KiB, unit: 'KiB', most: 64 });
}

/** @param {Bench} bench */
export default function (bench) {
  return withDirectory(async (directory) => {
    for (const [way, peerWay] of Object.entries(PEER_WAYS)) {
      for (const row of ROWS) {
        const peer = nodeCrypto(peerWay, row.peerName ?? 'sha3-256', row.target);
        if (way !== 'hashThroughPiped' || row.name === undefined)
          await compare(bench, directory, way, row, [peer]);
      }
    }
    await resumedAndAlso(bench, directory);
    await alternatingAlgorithms(bench);
    await sharedStreams(bench, directory);
    await eventLoopDelay(bench, directory);
    await slowUploads(bench);
  });
}
