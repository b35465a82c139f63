// Hashes the small files among some paths together: one job reads them, and they are then a batch.
import { Buffer } from 'node:buffer';
import type { Call } from '../core/async/call.js';
import { Batch } from '../core/batch/batch.js';
import { PackedMessages } from '../core/batch/messages.js';
import { hashBatchLater } from '../core/batch/steps.js';
import type { Addon } from './addon.js';
import { addon } from './backend.js';
import { addonMayOpenFiles } from './environment.js';
import { openFiles } from './file-source.js';
import { allocate } from './platform.js';
import { giveReadBuffer, takeReadBuffer } from './read-buffers.js';

const BUFFER_SIZE = 2 ** 22;
const LONGEST_DIGEST = 2 ** 10;

/** What a call needs to read small files together, if it can. */
export function smallFileReader({ setup }: Call): Addon | undefined {
  return setup.length <= LONGEST_DIGEST && addonMayOpenFiles() ? addon : undefined;
}

/** A path that is not plainly one is left empty, for node:fs to judge. */
function joinPaths(paths: readonly unknown[]): Buffer {
  const isText = (path: unknown): path is string =>
    typeof path === 'string' && !path.includes('\0');
  if (paths.every(isText)) return Buffer.from(`${paths.join('\0')}\0`);
  const bytesOf = (path: unknown): Uint8Array =>
    Buffer.isBuffer(path) && !path.includes(0) ? path : Buffer.from(isText(path) ? path : '');
  const end = Buffer.of(0);
  return Buffer.concat(paths.flatMap((path) => [bytesOf(path), end]));
}

/**
 * Gives the digests of as many of the first paths as fit in one buffer, and undefined for each of
 * those that has to be read by itself.
 */
export async function hashSmallFiles(
  reader: Addon,
  call: Call,
  paths: readonly unknown[],
): Promise<(Buffer | string | undefined)[]> {
  const { task, setup, encoding } = call;
  // A longer file would leave the other lanes idle, or make a long job of a slow algorithm.
  const largest = Math.min(Math.ceil(setup.initial.sliceSize / 4), BUFFER_SIZE / 16);
  const offsets = new Float64Array(paths.length + 1).fill(-1, 1);
  await openFiles().acquire(task.signal);
  const contents = takeReadBuffer(BUFFER_SIZE);
  try {
    await task.onPool(() =>
      reader.readFilesAsync(
        joinPaths(paths),
        contents.subarray(0, 16 * largest),
        offsets.subarray(1),
        largest,
      ),
    );
    const count = offsets.findLastIndex((offset) => offset >= 0);
    const batch = new Batch(setup, new PackedMessages(contents, count, offsets));
    const digests = batch.allocate();
    await hashBatchLater(batch, task, 16 * largest, () => {});
    task.progress.advance(offsets[count]);
    const texts: string[] = [];
    while (encoding !== undefined && texts.length < count)
      batch.encodeMore(digests, texts, encoding);
    return Array.from({ length: count }, (_, i) => {
      if (offsets[i] === offsets[i + 1]) return undefined;
      if (encoding !== undefined) return texts[i];
      const digest = allocate(setup.length);
      digest.set(batch.outputFor(i, 1));
      return digest;
    });
  } finally {
    giveReadBuffer(contents);
    openFiles().release();
  }
}
