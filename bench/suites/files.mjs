// Files in the page cache, the event loop's delay, and peak memory.
import crypto from 'node:crypto';
import { createReadStream, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { pipeline } from 'node:stream/promises';
import { hash, hashAsync, hashFile, hashFiles } from 'sha3-native';
import { GiB, MiB, numberFromNode, withDirectory, writeRandomFile } from '../support.mjs';

/** @param {string} path */
async function streamed(path) {
  const hasher = crypto.createHash('sha3-256');
  await pipeline(createReadStream(path), hasher);
  return /** @type {Buffer} */ (hasher.read());
}

/** @param {string[]} paths */
async function streamedFourAtATime(paths) {
  /** @type {Buffer[]} */
  const digests = [];
  const queue = paths.entries();
  await Promise.all(
    [0, 1, 2, 3].map(async () => {
      for (const [i, path] of queue) digests[i] = await streamed(path);
    }),
  );
  return digests;
}

/**
 * @param {import('../bench.mjs').Bench} bench
 * @param {string} title
 * @param {() => Promise<unknown>} work
 */
async function eventLoopDelay(bench, title, work) {
  if (!bench.wants(title)) return;
  // The figure includes the timer's own millisecond.
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  for (const end = performance.now() + 1500; performance.now() < end;) await work();
  delay.disable();
  bench.limit(title, { value: delay.percentile(99) / 1e6, unit: 'ms', most: 5 });
}

/**
 * @param {import('../bench.mjs').Bench} bench
 * @param {string} path
 */
async function oneFile(bench, path) {
  const peer = '`createReadStream` into `createHash`';
  await bench.compare({
    title: '`hashFile` SHA3-256, 1 GiB',
    bytes: GiB,
    ours: () => hashFile('sha3-256', path),
    peers: { [peer]: () => streamed(path) },
    targets: { [peer]: 1.15 },
  });
  const data = readFileSync(path);
  await bench.compare({
    title: '`hashFile` KT128, 1 GiB',
    bytes: GiB,
    ours: () => hashFile('kt128', path),
    peers: { 'the blocking `hash`, in memory': () => hash('kt128', data) },
  });
  for (const name of ['sha3-256', 'kt128']) {
    await eventLoopDelay(bench, `Event-loop delay, p99, \`hashAsync\` ${name}`, () =>
      hashAsync(name, data),
    );
    await eventLoopDelay(bench, `Event-loop delay, p99, \`hashFile\` ${name}`, () =>
      hashFile(name, path),
    );
  }
}

/**
 * @param {import('../bench.mjs').Bench} bench
 * @param {string} directory
 */
async function manyFiles(bench, directory) {
  const title = '`hashFiles`, 256 files of 4 MiB, two threads';
  if (!bench.wants(title)) return;
  const paths = Array.from({ length: 256 }, (_, i) =>
    writeRandomFile(join(directory, `${i}`), 4 * MiB),
  );
  const peer = 'the same streams, four at a time';
  const ours = async () => {
    const digests = [];
    for await (const { digest } of hashFiles('sha3-256', paths, { threads: 2 }))
      digests.push(digest);
    return digests;
  };
  await bench.compare({
    title,
    bytes: GiB,
    ours,
    peers: { [peer]: () => streamedFourAtATime(paths) },
    targets: { [peer]: 3.5 },
  });
}

/**
 * @param {import('../bench.mjs').Bench} bench
 * @param {string} path Becomes a sparse file.
 */
function peakMemory(bench, path) {
  for (const name of ['sha3-256', 'kt128']) {
    const title = `Peak memory, 10 GiB less 1 GiB, ${name}`;
    if (!bench.wants(title)) continue;
    // Linux's maxRSS starts at the parent's, so the child samples its own.
    const script = `let peak = 0;
      const onProgress = () => { peak = Math.max(peak, process.memoryUsage.rss()) };
      require('sha3-native').hashFile('${name}', process.argv[1], { onProgress }).then(() => console.log(peak))`;
    const [small, large] = [GiB, 10 * GiB].map((size) => {
      writeFileSync(path, '');
      truncateSync(path, size);
      return numberFromNode('-e', script, path);
    });
    bench.limit(title, { value: (large - small) / MiB, unit: 'MiB', most: 16 });
  }
}

/** @param {import('../bench.mjs').Bench} bench */
export default function (bench) {
  return withDirectory(async (directory) => {
    await oneFile(bench, writeRandomFile(join(directory, 'large'), GiB));
    await manyFiles(bench, directory);
    peakMemory(bench, join(directory, 'sparse'));
  });
}
