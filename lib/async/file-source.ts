import * as fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { native } from '../addon.js';
import { fileError } from '../files/path.js';
import { checkEarlyEnd, fileChanged, reportedSize } from '../files/size.js';
import { handled, throwIfAborted } from './abort.js';
import { MOST_THREADS } from './pool.js';
import { Semaphore } from './semaphore.js';
import { giveSlab, takeSlab } from './slabs.js';
import type { Source } from './source.js';

const open = promisify(fs.open);
const fstat = promisify(fs.fstat);
const read = promisify(fs.read);
const close = promisify(fs.close);

// Without O_NONBLOCK, a silent FIFO or terminal would hold a pool thread beyond any abort.
const OPEN_FLAGS = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK;
const RETRIES_AT_ONCE = 8;
const LONGEST_PAUSE_MS = 32;

/** Bounds the descriptors and buffers of all calls together. Only regular files count. */
const openFiles = new Semaphore(Math.min(8 * (MOST_THREADS + 1), 128));

export class FileSource implements Source {
  readonly size: number | undefined;
  private position = 0;
  private hasEnded = false;
  private hasSeenWriter = false;
  private reading: Promise<unknown> | undefined;

  private constructor(
    private readonly path: fs.PathLike,
    private readonly descriptor: number,
    private readonly stats: fs.Stats,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.size = reportedSize(stats);
    // A FIFO may be waiting for a file that is waiting for its permit.
    if (!stats.isFile()) openFiles.release();
  }

  static async open(path: fs.PathLike, signal: AbortSignal | undefined): Promise<FileSource> {
    await openFiles.acquire(signal);
    let descriptor: number | undefined;
    try {
      descriptor = await open(path, OPEN_FLAGS);
      return new FileSource(path, descriptor, await fstat(descriptor), signal);
    } catch (error) {
      if (descriptor !== undefined) await close(descriptor).catch(() => {});
      openFiles.release();
      throw fileError(error, path);
    }
  }

  /** Undefined means that nothing has been written yet, and more may be. */
  private async readOnce(buffer: Uint8Array, at: number): Promise<number | undefined> {
    const awaitsWriter =
      this.stats.isFIFO() && !this.hasSeenWriter && !native.writerHasLeft(this.descriptor);
    try {
      const { bytesRead } = await read(this.descriptor, buffer, at, buffer.length - at, null);
      if (bytesRead === 0 && awaitsWriter) return undefined;
      this.hasSeenWriter = true;
      return bytesRead;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      this.hasSeenWriter = true;
      return undefined;
    }
  }

  private async fill(buffer: Uint8Array): Promise<number> {
    let length = 0;
    for (let misses = 0; length < buffer.length && !this.hasEnded;) {
      throwIfAborted(this.signal);
      const count = await this.readOnce(buffer, length);
      if (count === undefined) {
        if (++misses <= RETRIES_AT_ONCE) continue;
        if (length > 0) break;
        await sleep(Math.min(misses - RETRIES_AT_ONCE, LONGEST_PAUSE_MS));
        continue;
      }
      misses = 0;
      length += count;
      this.position += count;
      if (count === 0 && this.position < (this.size ?? 0))
        checkEarlyEnd(this.path, this.stats, await fstat(this.descriptor));
      // A short read that stops at the reported size saves the read that would return nothing.
      if (count === 0 || (length < buffer.length && this.position === this.size))
        this.hasEnded = true;
    }
    return length;
  }

  async read(most: number): Promise<Uint8Array | undefined> {
    if (this.hasEnded) return undefined;
    const left = (this.size ?? -1) - this.position;
    const buffer = takeSlab(left >= 0 ? Math.min(most, left + 1) : most);
    let length = 0;
    try {
      const filling = this.fill(buffer);
      this.reading = handled(filling);
      length = await filling;
      return length > 0 ? buffer.subarray(0, length) : undefined;
    } catch (error) {
      throw fileError(error, this.path);
    } finally {
      if (length === 0) giveSlab(buffer);
    }
  }

  release(slice: Uint8Array): void {
    giveSlab(slice);
  }

  changed(): Error {
    return fileChanged(this.path);
  }

  async close(): Promise<void> {
    this.hasEnded = true;
    // The descriptor's number could go to another file while a read still has it.
    await Promise.allSettled([this.reading]);
    await close(this.descriptor).catch(() => {});
    if (this.stats.isFile()) openFiles.release();
  }
}
