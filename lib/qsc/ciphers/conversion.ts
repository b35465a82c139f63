// One file on its way to another, several chunks at a time on libuv's pool.
import type { FileHandle } from 'node:fs/promises';
import { allFinished, type Task } from '../../core/extend.js';
import { type FileSource, giveReadBuffer, takeReadBuffer } from '../../node/extend.js';
import { type Header, HEADER_LENGTH, parseHeader, startChunk } from './container.js';
import { ciphers } from './native.js';
import { isWiped, notAuthentic } from './state.js';

/** A default chunk with its tag is one read, and the pool of buffers keeps every slice for reuse. */
const LARGEST_READ = 2 ** 21;

/** For the start of a buffer. V8 fills shared memory an element at a time, so wide ones are faster. */
function wipeBuffer(buffer: Uint8Array): void {
  new BigInt64Array(buffer.buffer, 0, Math.ceil(buffer.length / 8)).fill(0n);
}

export class Conversion {
  /** @param stopReading - Makes a read that waits for a pipe fail. */
  constructor(
    private readonly encrypts: boolean,
    private readonly source: FileSource,
    private readonly destination: FileHandle,
    private readonly task: Task,
    private readonly stopReading: () => void,
  ) {}

  /** Fills `buffer` unless the file ends first, and returns the bytes read. */
  private async read(buffer: Uint8Array): Promise<number> {
    let length = 0;
    while (length < buffer.length) {
      const slice = await this.source.read(Math.min(buffer.length - length, LARGEST_READ));
      if (slice === undefined) break;
      buffer.set(slice, length);
      length += slice.length;
      if (this.encrypts) wipeBuffer(slice);
      this.source.release(slice);
    }
    return length;
  }

  private async write(bytes: Uint8Array, position: number): Promise<void> {
    for (let at = 0; at < bytes.length;) {
      at += (await this.destination.write(bytes, at, bytes.length - at, position + at))
        .bytesWritten;
    }
  }

  async writeHeader(header: Header): Promise<Header> {
    await this.write(header.bytes, 0);
    return header;
  }

  async readHeader(): Promise<Header> {
    const bytes = Buffer.alloc(HEADER_LENGTH);
    const header = parseHeader(bytes.subarray(0, await this.read(bytes)));
    this.task.progress.advance(HEADER_LENGTH);
    return header;
  }

  /** Converts the first `length` bytes of a buffer in place, writes them out, and returns `length`. */
  private async convertChunk(
    header: Header,
    fileKey: Uint8Array,
    index: number,
    buffer: Uint8Array,
    length: number,
  ): Promise<number> {
    const { encrypts, task } = this;
    const { chunkSize, tagLength } = header;
    if (!encrypts && length < tagLength) throw notAuthentic('the file is cut short');
    const input = buffer.subarray(0, length);
    const output = buffer.subarray(0, encrypts ? length + tagLength : length - tagLength);
    const sealedAt = HEADER_LENGTH + index * (chunkSize + tagLength);
    const state = startChunk(header, fileKey, index);
    try {
      await task.onPool(() => ciphers.cipherTransformAsync(state, input, output, encrypts, true));
      if (isWiped(state)) {
        throw notAuthentic(
          index === 0
            ? 'the key or associated data is wrong, or the file was altered or cut short'
            : `the file was altered or cut short in the chunk that starts at byte ${sealedAt}`,
        );
      }
    } finally {
      state.fill(0);
    }
    await this.write(output, encrypts ? sealedAt : index * chunkSize);
    return length;
  }

  /** The first chunk that is not full is the last. */
  async convertChunks(header: Header, fileKey: Uint8Array): Promise<void> {
    const { task } = this;
    const sealedSize = header.chunkSize + header.tagLength;
    const fullLength = this.encrypts ? header.chunkSize : sealedSize;
    // Kept to the end, because the pool would drop large ones faster than they are collected.
    const buffers: Uint8Array[] = [];
    const underWay: Promise<number>[] = [];
    try {
      for (let index = 0, length = fullLength; length === fullLength; index++) {
        if (index <= task.threads) buffers.push(takeReadBuffer(sealedSize));
        const buffer = buffers[index % buffers.length];
        length = await this.read(buffer.subarray(0, fullLength));
        const converting = this.convertChunk(header, fileKey, index, buffer, length);
        converting.catch(this.stopReading);
        underWay.push(converting);
        while (underWay.length > (length === fullLength ? task.threads : 0)) {
          const done = await underWay[0];
          void underWay.shift();
          if (done > 0) task.progress.advance(done);
        }
      }
    } finally {
      // The first chunk that failed is the cause, also of a read that was stopped.
      await allFinished(underWay).finally(() => {
        for (const buffer of buffers) {
          wipeBuffer(buffer);
          giveReadBuffer(buffer);
        }
      });
    }
    task.complete();
  }
}
