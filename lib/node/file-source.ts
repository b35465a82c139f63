// Reads a file off the event loop.
import {
  close as closeFile,
  constants,
  fstat as statFile,
  open as openPath,
  type PathLike,
  promises,
  read,
  type Stats,
} from 'node:fs';
import type * as Net from 'node:net';
import { setTimeout } from 'node:timers';
import { handled, throwIfAborted } from '../core/async/abort.js';
import { Semaphore } from '../core/async/semaphore.js';
import type { Source } from '../core/async/source.js';
import { addon } from './backend.js';
import { readOwnChunks } from './direct-source.js';
import { poolSize } from './environment.js';
import { codeOf, FileReader, pauseAfter, type Request } from './file-reader.js';
import { fileError, toPath } from './path.js';
import { requireFrom } from './require.js';
import { giveReadBuffer, takeReadBuffer } from './read-buffers.js';

function call<T>(start: (callback: (error: Error | null, result?: T) => void) => void): Promise<T> {
  return new Promise((resolve, reject) => {
    start((error, result) => {
      if (error) reject(error);
      else resolve(result as T);
    });
  });
}

const sleep = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));
const fstat = (descriptor: number): Promise<Stats> =>
  call((done) => {
    statFile(descriptor, done);
  });
const close = (descriptor: number): Promise<unknown> =>
  call((done) => {
    closeFile(descriptor, done);
  }).catch(() => {});

/** Without O_NONBLOCK, a silent FIFO or terminal would hold a pool thread beyond any abort. */
async function open(path: PathLike, signal: AbortSignal | undefined): Promise<number> {
  for (let misses = 1; ; misses++) {
    try {
      return await call((done) => {
        openPath(path, constants.O_RDONLY | constants.O_NONBLOCK, done);
      });
    } catch (error) {
      // A process holds a lease on the file, and has now been told to give it up.
      if (codeOf(error) !== 'EAGAIN') throw error;
    }
    await sleep(pauseAfter(misses));
    throwIfAborted(signal);
  }
}

const loopWatchesFifos = (): boolean =>
  process.platform === 'linux' && !process.versions.bun && !process.versions.deno;

/** Without the addon or the event loop, only an open that blocks sees a writer that sends nothing. No abort can end it. */
const waitsInOpen = (signal: AbortSignal | undefined): boolean =>
  addon === undefined && !loopWatchesFifos() && signal === undefined;

async function openAfterWriter(path: PathLike): Promise<number> {
  const stats = await promises.stat(path).catch(() => undefined);
  const waited = stats?.isFIFO() === true ? await promises.open(path) : undefined;
  try {
    return await open(path, undefined);
  } finally {
    await waited?.close();
  }
}

let permits: Semaphore | undefined;

/** Bounds the descriptors and buffers of all calls together. Only regular files count. */
export const openFiles = (): Semaphore =>
  (permits ??= new Semaphore(Math.min(8 * Math.max(poolSize(), 2), 128)));

export class FileSource extends FileReader implements Source {
  private reading: Promise<unknown> | undefined;
  private readonly isRegular: boolean;
  /** Until a FIFO has had a writer, a read of nothing is not its end. */
  private awaitsWriter: boolean;
  /** Takes over the descriptor of a FIFO, where only the event loop can tell when a writer has left. */
  private socket: Source | undefined;

  constructor(
    private readonly descriptor: number,
    path: PathLike,
    stats: Stats,
    private readonly signal: AbortSignal | undefined,
  ) {
    super(path, stats);
    this.isRegular = stats.isFile();
    this.awaitsWriter = stats.isFIFO() && !waitsInOpen(signal);
    // A FIFO may be waiting for a file that is waiting for its permit.
    if (!this.isRegular) openFiles().release();
  }

  private async readOnce(buffer: Uint8Array, at: number): Promise<unknown> {
    if (this.awaitsWriter && addon?.writerHasCome(this.descriptor) === true)
      this.awaitsWriter = false;
    if (this.socket !== undefined) {
      const bytes = await this.socket.read(buffer.length - at);
      if (bytes !== undefined) buffer.set(bytes, at);
      return bytes?.length ?? 0;
    }
    const answer = await call((done) => {
      read(this.descriptor, buffer, at, buffer.length - at, null, done);
    }).catch((error: unknown) => error);
    this.awaitsWriter &&= answer === 0;
    if (!this.awaitsWriter) return answer;
    if (addon === undefined && loopWatchesFifos()) {
      const { Socket } = requireFrom('/', 'node:net') as typeof Net; // it takes milliseconds to load
      this.socket = readOwnChunks(
        new Socket({ fd: this.descriptor, readable: true, writable: false }),
        this.signal,
      );
    }
    return { code: 'EAGAIN' };
  }

  private answer(request: Request, buffer: Uint8Array): Promise<unknown> {
    throwIfAborted(this.signal);
    if (request.kind === 'read') return this.readOnce(buffer, request.at);
    return request.kind === 'stat' ? fstat(this.descriptor) : sleep(request.milliseconds);
  }

  private async readSlice(most: number): Promise<Uint8Array | undefined> {
    const left = (this.size ?? -1) - this.position;
    const buffer = takeReadBuffer(left >= 0 ? Math.min(most, left + 1) : most);
    let length = 0;
    try {
      const loop = this.fill(buffer.length);
      let step = loop.next();
      while (step.done !== true) step = loop.next(await this.answer(step.value, buffer));
      length = step.value;
      return length > 0 ? buffer.subarray(0, length) : undefined;
    } catch (error) {
      throw fileError(error, this.path);
    } finally {
      if (length === 0) giveReadBuffer(buffer);
    }
  }

  read(most: number): Promise<Uint8Array | undefined> {
    if (this.hasEnded) return Promise.resolve(undefined);
    return (this.reading = handled(this.readSlice(most)));
  }

  release(slice: Uint8Array): void {
    giveReadBuffer(slice);
  }

  async close(): Promise<void> {
    this.hasEnded = true;
    void this.socket?.close?.();
    // The descriptor's number could go to another file while a read still has it.
    await Promise.allSettled([this.reading]);
    await (this.socket === undefined ? close(this.descriptor) : this.socket.close?.());
    if (this.isRegular) openFiles().release();
  }
}

export async function openFile(
  value: unknown,
  signal: AbortSignal | undefined,
): Promise<FileSource> {
  const path = toPath(value);
  await openFiles().acquire(signal);
  let descriptor: number | undefined;
  try {
    descriptor = await (waitsInOpen(signal) ? openAfterWriter(path) : open(path, signal));
    return new FileSource(descriptor, path, await fstat(descriptor), signal);
  } catch (error) {
    if (descriptor !== undefined) await close(descriptor);
    openFiles().release();
    throw fileError(error, path);
  }
}
