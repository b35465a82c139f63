// A node:http server on loopback under wrk. The figure is the CPU time of the whole process, all its
// threads included, for each request.
import { execFile, fork } from 'node:child_process';
import crypto from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { keccak_256 } from '@noble/hashes/sha3.js';
import { kmac256, kt128 } from '@noble/hashes/sha3-addons.js';
import { median } from '../measure.mjs';
import { KiB, MiB, withDirectory } from '../support.mjs';

const ROUNDS = 3;
const MIX = [1, 1, 4, 4, 16, 16, 64, 256].map((size) => size * KiB);

/** @type {Record<string, (body: Buffer) => Uint8Array>} */
const EXPECTED = {
  'sha3-256': (body) => crypto.createHash('sha3-256').update(body).digest(),
  'keccak-256': (body) => keccak_256(body),
  kmac256: (body) => kmac256(Buffer.alloc(32, 1), body, { dkLen: 64 }),
  kt128: (body) => kt128(body, { dkLen: 32 }),
};

/** @typedef {{ label: string, sizes: number[], target?: number, name?: string, peerName?: string, connections?: number }} Row */

/** @type {Row[]} */
const ROWS = [
  { label: '1 KiB', sizes: [KiB], target: 0.9 },
  { label: '4 KiB', sizes: [4 * KiB], target: 0.9 },
  { label: '16 KiB', sizes: [16 * KiB], target: 1.5 },
  { label: '64 KiB', sizes: [64 * KiB], target: 1.9 },
  { label: '256 KiB', sizes: [256 * KiB], target: 1.9 },
  { label: '1 MiB', sizes: [MiB], target: 2.2 },
  { label: '1 to 256 KiB mixed', sizes: MIX, target: 1.5 },
  { label: '64 KiB', sizes: [64 * KiB], target: 1.9, name: 'keccak-256' },
  { label: '64 KiB', sizes: [64 * KiB], target: 1.9, name: 'kmac256' },
  { label: '1 MiB', sizes: [MiB], target: 1.1, name: 'kt128', peerName: 'sha256' },
  { label: '1 KiB, one connection', sizes: [KiB], target: 0.9, connections: 1 },
  { label: '64 KiB, one connection', sizes: [64 * KiB], target: 0.9, connections: 1 },
];

class Server {
  #child = fork(new URL('../upload-server.mjs', import.meta.url));
  port = 0;

  /** @param {(server: Server) => Promise<void>} use */
  static async with(use) {
    const server = new Server();
    try {
      [{ port: server.port }] = await once(server.#child, 'message');
      await use(server);
    } finally {
      server.#child.disconnect();
    }
  }

  /** @returns {Promise<{ microseconds: number, delay: number, peak: number }>} */
  async report(watchesDelay = false) {
    this.#child.send({ watchesDelay });
    return (await once(this.#child, 'message'))[0];
  }

  /** @type {(path: string, script: string, connections: number, watchesDelay?: boolean) => ReturnType<Server['report']>} */
  load = async (path, script, connections, watchesDelay) => {
    await this.report(watchesDelay);
    const url = `http://127.0.0.1:${this.port}${path}`;
    await promisify(execFile)('wrk', ['-t1', `-c${connections}`, '-d1s', '-s', script, url]);
    return this.report();
  };
}

/** @type {(directory: string, sizes: number[]) => string} */
function writeScript(directory, sizes) {
  const path = join(directory, 'put.lua');
  const requests = sizes.map((size) => `wrk.format("PUT", nil, nil, string.rep("x", ${size}))`);
  // With no request() wrk sends one fixed buffer, and so takes less of the machine.
  const fixed = `wrk.method = "PUT"\nwrk.body = string.rep("x", ${sizes[0]})`;
  const mixed = `local all\nfunction init() all = { ${requests} } end
    function request() return all[math.random(#all)] end`;
  writeFileSync(path, sizes.length === 1 ? fixed : mixed);
  return path;
}

/** @type {(bench: import('../bench.mjs').Bench, directory: string, way: string, peerWay: string, row: Row) => Promise<void>} */
async function compare(bench, directory, way, peerWay, row) {
  const { label, sizes, target, name = 'sha3-256', peerName = 'sha3-256', connections = 64 } = row;
  const title = `\`${way}\` ${name}, ${label}`;
  if (!bench.wants(title)) return;
  const script = writeScript(directory, sizes);
  await Server.with(async (server) => {
    const paths = [`/${way}/${name}`, `/${peerWay}/${peerName}`];
    const body = crypto.randomBytes(sizes.at(-1) ?? 0);
    const answer = await fetch(`http://127.0.0.1:${server.port}${paths[0]}`, {
      method: 'PUT',
      body,
    });
    if ((await answer.text()) !== Buffer.from(EXPECTED[name](body)).toString('hex'))
      throw new Error(`${title}: wrong digest`);
    /** @type {number[][]} */
    const [ours, theirs] = [[], []];
    // The first round warms up.
    for (let round = 0; round <= ROUNDS; round++) {
      for (const [i, times] of [ours, theirs].entries()) {
        const { microseconds } = await server.load(paths[i], script, connections);
        if (round > 0) times.push(microseconds);
      }
    }
    const ratio = median(theirs.map((time, round) => time / ours[round]));
    bench.add({
      title,
      ours: `${median(ours).toFixed(0)} µs`,
      peer: `node:crypto ${peerName}`,
      theirs: `${median(theirs).toFixed(0)} µs`,
      ratio,
      target: `${target}×`,
      met: ratio >= (target ?? 0),
    });
  });
}

/** @type {(bench: import('../bench.mjs').Bench, directory: string) => Promise<void>} */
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

/** @param {import('../bench.mjs').Bench} bench */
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

/** @param {import('../bench.mjs').Bench} bench */
export default function (bench) {
  return withDirectory(async (directory) => {
    for (const row of ROWS) await compare(bench, directory, 'hashAsync', 'crypto', row);
    for (const row of ROWS) await compare(bench, directory, 'hashThrough', 'cryptoTap', row);
    for (const row of ROWS.filter(({ name }) => name === undefined))
      await compare(bench, directory, 'hashThroughPiped', 'cryptoTapPiped', row);
    await eventLoopDelay(bench, directory);
    await slowUploads(bench);
  });
}
