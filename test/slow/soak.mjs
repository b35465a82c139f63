// Five minutes, or SOAK_MINUTES, of mixed load, while workers start and are terminated in the middle of their jobs.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { mixedLoad } from '../support/mixed-load.mjs';

const MINUTES = Number(process.env.SOAK_MINUTES ?? 5);
const MOST_GROWTH_MB = 16;
/** Node itself loses a descriptor when a worker is terminated while it opens or closes a file. */
const MOST_DESCRIPTORS_A_TERMINATION = 0.02;
const ORDERLY_ROUNDS = 20;

/** The resident part of glibc's heaps: the main one, and the 64 MiB ones that it gives to threads. */
function mallocMegabytes() {
  const maps = readFileSync('/proc/self/smaps', 'latin1');
  const heaps = /^(?:\w*[048c]0{6}-\w+ rw-p 0+ 00:00 0 *|.*\[heap\])$[^]*?^Rss: +(\d+)/gm;
  return [...maps.matchAll(heaps)].reduce((sum, [, size]) => sum + size * 1024, 0) / 1e6;
}

/** Without `delay`, the worker runs its load once and ends by itself. */
async function round(delay) {
  const scratch = mkdtempSync(join(tmpdir(), 'sha3-soak-'));
  const loads = delay === undefined ? 1 : 1000;
  const worker = new Worker(import.meta.filename, { workerData: { scratch, loads } });
  const ends =
    delay === undefined
      ? once(worker, 'exit')
      : once(worker, 'message')
          .then(() => setTimeout(delay))
          .then(() => worker.terminate());
  await Promise.all([mixedLoad(scratch), ends]);
  rmSync(scratch, { recursive: true });
  globalThis.gc();
  const { rss, heapTotal, arrayBuffers } = process.memoryUsage();
  const parts = { malloc: mallocMegabytes(), heap: heapTotal / 1e6, buffers: arrayBuffers / 1e6 };
  return { megabytes: rss / 1e6, parts, descriptors: readdirSync('/dev/fd').length };
}

if (isMainThread) {
  const minutes = [];
  const first = await round();
  let last,
    workers = 0;
  while (minutes.length < MINUTES) {
    const samples = [];
    for (const end = Date.now() + 60_000; Date.now() < end;)
      samples.push(await round(samples.length % 40));
    workers += samples.length;
    last = samples.at(-1);
    const median = samples.toSorted((a, b) => a.megabytes - b.megabytes)[samples.length >> 1];
    minutes.push(median);
    console.log(
      `Minute ${minutes.length}: ${samples.length} workers, ${Math.round(median.megabytes)} MB (${Object.entries(
        median.parts,
      )
        .map(([name, size]) => `${name} ${Math.round(size)}`)
        .join(', ')}), ${median.descriptors} descriptors`,
    );
  }
  // The first minute fills the buffer pools and the allocator's arenas.
  assert(minutes.at(-1).megabytes - minutes[1].megabytes < MOST_GROWTH_MB);
  const lost = last.descriptors - first.descriptors;
  console.log(`${workers} terminated workers lost ${lost} descriptors`);
  assert(lost <= MOST_DESCRIPTORS_A_TERMINATION * workers);
  for (let i = 0; i < ORDERLY_ROUNDS; i++)
    assert.equal((await round()).descriptors, last.descriptors);
  console.log(`${ORDERLY_ROUNDS} workers that ran to their end lost none`);
} else {
  parentPort.postMessage('started');
  for (let i = 0; i < workerData.loads; i++) await mixedLoad(workerData.scratch);
}
