import { Buffer } from 'node:buffer';
import { type Readable, Transform, type TransformCallback } from 'node:stream';
import type { Algorithm } from '../core/algorithm.js';
import { binaryToBytes } from '../core/arguments.js';
import { MOST_WAITING } from '../core/async/policy.js';
import { inputChanged, inputSpent } from '../core/async/source.js';
import { Tap } from '../core/async/tap.js';
import {
  failureOf,
  hasOwnChunks,
  isReadable,
  isSpent,
  prematureClose,
  promisedLength,
  wasCut,
} from './stream-facts.js';
import { nextTurn } from './timers.js';

/**
 * Passes its data on unchanged, and hashes it on the way. A chunk goes on only once it is hashed, so
 * that what comes next may change or transfer it.
 */
export class HashThrough<Result> extends Transform {
  readonly #tap: Tap;
  /** The streams that are piped into it, and how many bytes they have promised. */
  readonly #writers: Readable[] = [];
  #due = 0;
  /** The only writer, if it is a stream that never reuses a chunk. Other chunks are copied. */
  #trusted: Readable | undefined;
  /** Why the last writer closed before its end. `pipe()` does not pass that on. */
  #lostWriter: Error | undefined;
  #isAwaited = false;

  /** @internal */
  constructor(find: (name: unknown) => Algorithm, target: unknown, options: unknown) {
    super({ writableHighWaterMark: MOST_WAITING });
    this.#tap = new Tap(find, target, options, {
      pass: (chunk) => this.push(chunk),
      fail: (error) => this.destroy(error as Error),
    });
    // `digest()` reports every failure, and a client must not be able to end the process with one.
    this.on('error', () => {});
    this.on('pipe', (writer) => {
      this.#follow(writer);
    });
  }

  /** How many bytes have been hashed. A destination that failed may have stored fewer. */
  get bytesHashed(): number {
    return this.#tap.bytesHashed;
  }

  /** Resolves once the tap is done with its objects, however the stream ended. */
  get released(): Promise<void> {
    this.#await();
    return this.#tap.released;
  }

  /** The result, once all the data has passed. Rejects if the stream fails or closes before that. */
  digest(): Promise<Result> {
    this.#await();
    const { errored } = this;
    if (errored) return this.#tap.released.then(() => Promise.reject(errored));
    return this.#tap.digest() as Promise<Result>;
  }

  /** @internal */
  get __v_skip(): boolean {
    return true;
  }

  #follow(writer: Readable): void {
    this.#trusted = this.#writers.push(writer) === 1 && hasOwnChunks(writer) ? writer : undefined;
    this.#lostWriter = undefined;
    if (!isReadable(writer)) return;
    this.#due += promisedLength(writer) ?? 0;
    const notice = (): void => {
      if (writer !== this.#writers.at(-1)) return;
      this.#lostWriter = failureOf(writer);
      this.#giveUpSoon();
    };
    const failure = failureOf(writer);
    if (failure === undefined && isSpent(writer)) this.destroy(inputSpent());
    else if (failure === undefined) writer.on('close', notice);
    else notice();
    this.on('unpipe', (undone) => {
      if (undone === writer && !writer.destroyed) writer.removeListener('close', notice);
    });
  }

  #await(): void {
    this.#isAwaited = true;
    this.#giveUpSoon();
  }

  /** Another stream may yet take the lost one's place, but not once someone only waits for the result. */
  #giveUpSoon(): void {
    if (this.#lostWriter === undefined || !this.#isAwaited) return;
    nextTurn(() => {
      if (this.#lostWriter !== undefined && !this.writableEnded) this.destroy(this.#lostWriter);
    });
  }

  #owned(chunk: unknown): unknown {
    const trusted = this.#trusted;
    const isOnlyOurs =
      trusted?.readableFlowing === true &&
      !trusted.readableEnded &&
      trusted.listenerCount('data') === 1;
    if (isOnlyOurs || !ArrayBuffer.isView(chunk)) return chunk;
    try {
      return Buffer.from(binaryToBytes(chunk, 'chunk', 'bytes'));
    } catch (error) {
      // A writer's `data` event is no place to throw.
      if (this.#writers.length === 0) throw error;
      this.destroy(inputChanged());
      return '';
    }
  }

  /** @internal */
  override write(chunk: unknown, encoding?: unknown, callback?: unknown): boolean {
    this.#lostWriter = undefined;
    return super.write(this.#owned(chunk), encoding as BufferEncoding, callback as () => void);
  }

  /** @internal */
  override end(chunk?: unknown, encoding?: unknown, callback?: unknown): this {
    return super.end(this.#owned(chunk), encoding as BufferEncoding, callback as () => void);
  }

  /** @internal */
  override _transform(chunk: Buffer, _: BufferEncoding, callback: TransformCallback): void {
    if (chunk.byteLength === 0) callback();
    else this.#tap.write(chunk, callback);
  }

  /** @internal */
  override _flush(callback: TransformCallback): void {
    const last = this.#writers.at(-1);
    const isShort = this.#writers.length === 1 && this.bytesHashed < this.#due;
    if (last?.readableEnded === true && (isShort || wasCut(last))) {
      callback(prematureClose());
      return;
    }
    this.#tap.end().then(() => {
      callback();
    }, callback);
  }

  /** @internal */
  override _destroy(error: Error | null, callback: (error: Error | null) => void): void {
    if (!this.writableFinished) this.#tap.fail(error ?? prematureClose());
    // Whoever hears of the failure may use the objects at once.
    void this.#tap.released.then(() => {
      callback(error);
    });
  }
}
