import { Buffer } from 'node:buffer';
import { type Readable, Transform, type TransformCallback } from 'node:stream';
import type { Algorithm } from '../core/algorithm.js';
import { binaryToBytes } from '../core/arguments.js';
import { Call } from '../core/async/hash-async.js';
import { ChunkQueue } from './chunk-queue.js';
import { hasOwnChunks, MOST_WAITING, prematureClose } from './direct-source.js';

/** Tells when all of the chunk that it was last handed has been hashed. */
class Intake extends ChunkQueue {
  private left = 0;
  private onHashed: (() => void) | undefined;

  add(chunk: Uint8Array, onHashed: () => void): void {
    this.left = chunk.length;
    this.onHashed = onHashed;
    this.push(chunk);
  }

  release(slice: Uint8Array): void {
    if ((this.left -= slice.length) === 0) this.onHashed?.();
  }
}

/**
 * Passes its data on unchanged, and hashes it on the way. A chunk goes on only once it is hashed, so
 * that what comes next may change or transfer it.
 */
export class HashThrough<Result> extends Transform {
  readonly #intake: Intake;
  readonly #result: Promise<Result>;
  /** The only writer, if it is a stream that never reuses a chunk. Other chunks are copied. */
  #trusted: Readable | undefined;

  /** @internal */
  constructor(algorithm: Algorithm, options: unknown) {
    const call = new Call(algorithm, options);
    super({ writableHighWaterMark: MOST_WAITING });
    this.#intake = new Intake(call.task.signal);
    this.#result = call.hashOnly(() => [this.#intake]) as Promise<Result>;
    this.#result.catch((error: unknown) => this.destroy(error as Error));
    let writers = 0;
    this.on('pipe', (writer) => {
      this.#trusted = ++writers === 1 && hasOwnChunks(writer) ? writer : undefined;
    });
  }

  /** The result, once all the data has passed. Rejects if the stream fails or closes before that. */
  digest(): Promise<Result> {
    return this.errored ? Promise.reject(this.errored) : this.#result;
  }

  #owned(chunk: unknown): unknown {
    const isReusable =
      (this.#trusted?.readableFlowing !== true || this.#trusted.readableEnded) &&
      ArrayBuffer.isView(chunk);
    return isReusable ? Buffer.from(binaryToBytes(chunk, 'chunk', 'bytes')) : chunk;
  }

  /** @internal */
  override write(chunk: unknown, encoding?: unknown, callback?: unknown): boolean {
    return super.write(this.#owned(chunk), encoding as BufferEncoding, callback as () => void);
  }

  /** @internal */
  override end(chunk?: unknown, encoding?: unknown, callback?: unknown): this {
    return super.end(this.#owned(chunk), encoding as BufferEncoding, callback as () => void);
  }

  /** @internal */
  override _transform(chunk: Buffer, _: BufferEncoding, callback: TransformCallback): void {
    if (chunk.length === 0) callback();
    else
      this.#intake.add(chunk, () => {
        callback(null, chunk);
      });
  }

  /** @internal */
  override _flush(callback: TransformCallback): void {
    this.#intake.end();
    this.#result.then(
      () => {
        callback();
      },
      () => {},
    );
  }

  /** @internal */
  override _destroy(error: Error | null, callback: (error: Error | null) => void): void {
    if (!this.writableFinished) this.#intake.fail(error ?? prematureClose());
    callback(error);
  }
}
