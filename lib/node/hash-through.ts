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
  watchForCut,
} from './stream-facts.js';
import { nextTurn } from './timers.js';

/**
 * Passes its data on unchanged, and hashes it on the way. A chunk goes on only once it is hashed, so
 * that what comes next may change or transfer it.
 */
export class HashThrough<Result> extends Transform {
  readonly #tap: Tap;
  #pipes = 0;
  /** The only stream piped into it, if that never reuses a chunk. Other chunks are copied. */
  #trusted: Readable | undefined;
  /** Stops watching the stream that was piped into it last. */
  #forgetWriter: ((writer?: Readable) => void) | undefined;
  /** Why that stream closed before its end. `pipe()` does not pass that on. */
  #lostWriter: Error | undefined;
  /** Whether it ended as a whole one does, but is not whole. */
  #isCut = false;
  #bytesWritten = 0;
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
      this.#trusted = ++this.#pipes === 1 && hasOwnChunks(writer) ? writer : undefined;
      if (isReadable(writer)) this.#watch(writer);
    });
    this.on('unpipe', (writer) => this.#forgetWriter?.(writer));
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

  #watch(writer: Readable): void {
    const due = this.#bytesWritten + (promisedLength(writer) ?? 0);
    const isCut = watchForCut(writer);
    const onEnd = (): void => {
      this.#isCut = isCut() || this.#bytesWritten < due;
    };
    const onClose = (): void => {
      this.#lostWriter = this.#isCut ? prematureClose() : failureOf(writer);
      if (this.#lostWriter === undefined) return;
      // What it still holds would pass for the writes of one that has taken its place.
      writer.unpipe(this);
      // It may yet emit `end`, at which `pipeline()` ends the tap as if all were well.
      writer.prependOnceListener('end', () => (this.#isCut ||= this.#lostWriter !== undefined));
      this.#giveUpSoon();
    };
    this.#forgetWriter?.();
    this.#forgetWriter = (undone = writer) => {
      if (undone === writer) writer.removeListener('end', onEnd).removeListener('close', onClose);
    };
    writer.prependListener('end', onEnd).on('close', onClose);
    const failure = failureOf(writer);
    this.#isCut = failure !== undefined && writer.readableEnded;
    if (failure === undefined && isSpent(writer)) this.destroy(inputSpent());
    else onClose();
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
      if (this.#pipes === 0) throw error;
      this.destroy(inputChanged());
      return '';
    }
  }

  /** @internal */
  override write(chunk: unknown, encoding?: unknown, callback?: unknown): boolean {
    this.#lostWriter = undefined;
    // Another reader drives the piped stream faster than the lanes take it. Not within its `data`
    // event, where a `drain` would come before the pipe waits for one.
    if (this.#pipes > 0 && this.writableNeedDrain)
      void Promise.resolve().then(() => {
        this.#tap.catchUp();
      });
    if (ArrayBuffer.isView(chunk)) this.#bytesWritten += chunk.byteLength;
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
    if (this.#isCut) {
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
