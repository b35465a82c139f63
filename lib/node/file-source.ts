// Reads a file off the event loop.
import type { PathLike } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { handled, throwIfAborted } from '../core/async/abort.js';
import { FILE_SIZE_CLASSES, mostOpenInClass } from '../core/async/policy.js';
import { Semaphore } from '../core/async/semaphore.js';
import type { Range, Source } from '../core/async/source.js';
import { poolSize } from './environment.js';
import type { OpenFile } from './file-descriptor.js';
import { openPath, waitingForWriter } from './file-fifo.js';
import { cannotSeek, canSeek, FileReader, type Request, sizeOf } from './file-reader.js';
import { fileError, toPath } from './path.js';
import { giveReadBuffer, takeReadBuffer } from './read-buffers.js';
import { sleep } from './timers.js';

let permits: Semaphore[] | undefined;

/** Bounds the descriptors and buffers of all calls together. Only regular files count. */
export function openFiles(size = 0): Semaphore {
  permits ??= FILE_SIZE_CLASSES.map(() => new Semaphore(mostOpenInClass(poolSize())));
  return permits[FILE_SIZE_CLASSES.findIndex((most) => size <= most)];
}

export class FileSource extends FileReader implements Source {
  private reading: Promise<unknown> | undefined;
  private isClosed = false;

  /** @param permit - Is released when the file has been closed. */
  constructor(
    private readonly file: OpenFile,
    private readonly permit: Semaphore | undefined,
    private readonly signal: AbortSignal | undefined,
    ...what: ConstructorParameters<typeof FileReader>
  ) {
    super(...what);
  }

  private answer(request: Request): Promise<unknown> {
    throwIfAborted(this.signal);
    // Ends the wait for a silent pipe. Nobody takes the result.
    if (this.isClosed) throw this.changed();
    if (request.kind === 'read')
      return this.file.read(request.into, request.from).catch((error: unknown) => error);
    return request.kind === 'stat' ? this.file.stat() : sleep(request.milliseconds);
  }

  private async readSlice(most: number): Promise<Uint8Array | undefined> {
    const left = (this.size ?? -1) - this.position;
    const buffer = takeReadBuffer(left >= 0 ? Math.min(most, left + 1) : most);
    let length = 0;
    try {
      const loop = this.fill(buffer);
      let step = loop.next();
      while (step.done !== true) step = loop.next(await this.answer(step.value));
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
    this.isClosed = true;
    this.file.interrupt?.();
    // The descriptor's number could go to another file while a read still has it.
    await Promise.allSettled([this.reading]);
    this.head?.fill(0); // it may be of a file that is being encrypted
    await this.file.close();
    this.permit?.release();
  }
}

/** A file's size is known only once it is open. If its own class is full, it is closed again to wait there. */
async function openByPath(
  path: PathLike,
  signal: AbortSignal | undefined,
  range: Range | undefined,
  permit = openFiles(),
): Promise<FileSource> {
  await permit.acquire(signal);
  let file: OpenFile | undefined;
  let due: Semaphore | undefined;
  try {
    const descriptor = (file = await openPath(path, signal));
    const stats = await file.stat();
    // A FIFO may be waiting for a file, which must then not wait for the FIFO.
    if (stats.isFile()) due = openFiles(sizeOf(stats, range));
    else descriptor.stopCounting();
    if (due === undefined || due === permit || due.tryAcquire()) {
      file = waitingForWriter(descriptor, stats, signal);
      const source = new FileSource(file, due, signal, path, stats, range);
      if (due !== permit) permit.release();
      return source;
    }
  } catch (error) {
    await file?.close();
    permit.release();
    throw error;
  }
  await file.close();
  permit.release();
  return openByPath(path, signal, range, due);
}

const isFileHandle = (value: unknown): value is FileHandle =>
  typeof value === 'object' && value !== null && 'fd' in value && 'stat' in value;

/** Goes through the handle, since its number may pass to another file once the caller closes it. */
async function borrow(
  handle: FileHandle,
  name: string,
  signal: AbortSignal | undefined,
  range: Range = { start: 0, end: Infinity },
): Promise<FileSource> {
  const file: OpenFile = {
    read: async (into, from) => (await handle.read(into, 0, into.length, from)).bytesRead,
    stat: () => handle.stat(),
    close: () => Promise.resolve(),
  };
  const stats = await file.stat();
  if (!canSeek(stats)) throw cannotSeek(name, 'Pass its createReadStream() to hashAsync().');
  const permit = stats.isFile() ? openFiles(sizeOf(stats, range)) : undefined;
  await permit?.acquire(signal);
  return new FileSource(file, permit, signal, name, stats, range);
}

export async function openFile(
  file: unknown,
  signal: AbortSignal | undefined,
  range?: Range,
): Promise<FileSource> {
  const path = isFileHandle(file) ? 'FileHandle' : toPath(file);
  try {
    return await (isFileHandle(file)
      ? borrow(file, path as string, signal, range)
      : openByPath(path, signal, range));
  } catch (error) {
    throw fileError(error, path);
  }
}
