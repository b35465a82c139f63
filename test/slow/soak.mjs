// Five minutes of mixed load, while workers start and are terminated in the middle of their jobs.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { mixedLoad } from '../support/mixed-load.mjs';

const MINUTES = 5;
const MOST_GROWTH_MB = 16;

async function round(index) {
  const scratch = mkdtempSync(join(tmpdir(), 'sha3-soak-'));
  const worker = new Worker(import.meta.filename, { workerData: scratch });
  const ends = once(worker, 'message')
    .then(() => setTimeout(index % 40))
    .then(() => worker.terminate());
  await Promise.all([mixedLoad(scratch), ends]);
  rmSync(scratch, { recursive: true });
  globalThis.gc();
  return { megabytes: process.memoryUsage.rss() / 1e6, descriptors: readdirSync('/dev/fd').length };
}

if (isMainThread) {
  const minutes = [];
  while (minutes.length < MINUTES) {
    const samples = [];
    for (const end = Date.now() + 60_000; Date.now() < end;)
      samples.push(await round(samples.length));
    const median = samples.toSorted((a, b) => a.megabytes - b.megabytes)[samples.length >> 1];
    minutes.push(median);
    console.log(
      `Minute ${minutes.length}: ${samples.length} workers, ${Math.round(median.megabytes)} MB, ${median.descriptors} descriptors`,
    );
  }
  // The first minute fills the buffer pools and the allocator's arenas.
  assert(minutes.at(-1).megabytes - minutes[1].megabytes < MOST_GROWTH_MB);
  assert.equal(minutes.at(-1).descriptors, minutes[1].descriptors);
} else {
  parentPort.postMessage('started');
  for (let i = 0; i < 1000; i++) await mixedLoad(workerData);
}
