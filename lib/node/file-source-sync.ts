// Reads a file with blocking calls.
import { Buffer } from 'node:buffer';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { Range, SyncSource } from '../core/async/source.js';
import { FileReader, type Request } from './file-reader.js';
import { fileError, toPath } from './path.js';

/** Small enough to stay in the processor's cache between the read and the hash. */
const SLICE_SIZE = 2 ** 18;
let spare: Buffer | undefined;

export function sleepSync(milliseconds: number): void {
  if (typeof SharedArrayBuffer === 'function')
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

export class SyncFileSource extends FileReader implements SyncSource {
  private readonly buffer: Buffer;

  /** Without `stats`, the descriptor is borrowed. */
  constructor(
    private readonly descriptor: number,
    ...file: ConstructorParameters<typeof FileReader>
  ) {
    super(...file);
    this.buffer = spare ?? Buffer.allocUnsafeSlow(SLICE_SIZE);
    spare = undefined;
  }

  private answer(request: Request): unknown {
    if (request.kind === 'stat') return fstatSync(this.descriptor);
    try {
      if (request.kind === 'read')
        return readSync(this.descriptor, request.into, 0, request.into.length, request.from);
    } catch (error) {
      return error;
    }
    sleepSync(request.milliseconds);
    return undefined;
  }

  read(least = 1, most = SLICE_SIZE): Buffer | undefined {
    try {
      const loop = this.fill(this.buffer.subarray(0, most), least);
      let step = loop.next();
      while (step.done !== true) step = loop.next(this.answer(step.value));
      return step.value > 0 ? this.buffer.subarray(0, step.value) : undefined;
    } catch (error) {
      throw fileError(error, this.path);
    }
  }

  close(): void {
    spare = this.buffer;
    if (this.stats !== undefined) closeSync(this.descriptor);
  }
}

export function openFileSync(value: unknown, range?: Range): SyncFileSource {
  const path = toPath(value);
  let descriptor;
  try {
    descriptor = openSync(path, 'r');
    return new SyncFileSource(descriptor, path, fstatSync(descriptor), range);
  } catch (error) {
    if (descriptor !== undefined) closeSync(descriptor);
    throw fileError(error, path);
  }
}
