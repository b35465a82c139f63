// Runs in Chromium: the Workers of examples/web on one file.
import { hashAsync } from '../dist/web.mjs';
import { hashInWorkers } from '../examples/web/in-workers.mjs';

const SIZE = 2 ** 27;

/** A File on disk, as one that a user picks is. */
async function storedFile() {
  const folder = await navigator.storage.getDirectory();
  const handle = await folder.getFileHandle('large.bin', { create: true });
  const writer = await handle.createWritable();
  const block = Uint8Array.from({ length: 2 ** 24 }, (_, i) => i % 251);
  for (let at = 0; at < SIZE; at += block.length) await writer.write(block);
  await writer.close();
  return handle.getFile();
}

/** @param {import('./bench.mjs').Bench} bench */
export async function compareWorkers(bench) {
  const title = 'KT128 of a 128 MiB file, in two Workers';
  if (!bench.wants(title)) return;
  const file = await storedFile();
  /** @param {number} threads */
  const inWorkers = (threads) => () =>
    hashInWorkers('kt128', file, { threads, signal: new AbortController().signal });
  await bench.compare({
    title,
    bytes: SIZE,
    ours: inWorkers(2),
    peers: {
      'one Worker': inWorkers(1),
      '`hashAsync` on the page': () => hashAsync('kt128', file, 'hex'),
    },
    targets: { 'one Worker': 1.6 },
  });
}
