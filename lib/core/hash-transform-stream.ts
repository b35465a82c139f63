import { allocate, type OwnBuffer } from '#platform';
import type { Spelling } from './algorithm.js';
import { checkOptionsAreLast, toBytes } from './arguments.js';
import { MOST_WAITING } from './async/policy.js';
import type { ReadOptions } from './async/reading.js';
import { type HashObject, Tap } from './async/tap.js';
import type { AlgorithmOptions } from './computation.js';
import { Sha3Error } from './errors.js';
import type { AsBytes, AsEither, AsText } from './hash.js';
import { type AlgorithmName, table } from './table.js';

/** The platform's own type, whether it comes from the DOM's declarations or from Node's. */
type Global<Name extends string> =
  typeof globalThis extends Record<Name, { prototype: infer Instance }> ? Instance : unknown;

/**
 * Passes a web stream's bytes on, and hashes them as `hashAsync` would.
 *
 * @example
 * const tap = new HashTransformStream('sha3-256', 'hex');
 * await response.body.pipeThrough(tap).pipeTo(destination);
 * await tap.digest();
 */
export interface HashTransformStream<Result = OwnBuffer> {
  /** Gives a Uint8Array for each chunk that was written. */
  readonly readable: Global<'ReadableStream'>;
  readonly writable: Global<'WritableStream'>;
  /** How many bytes have been hashed. A destination that failed may have stored fewer. */
  readonly bytesHashed: number;
  /** Resolves once the tap is done with its objects, however the stream ended. */
  readonly released: Promise<void>;
  /** The result, once all the data has passed. Rejects if the stream fails before that. */
  digest(): Promise<Result>;
}

type Target = Spelling<AlgorithmName> | HashObject;
type TapOptions = AlgorithmOptions & ReadOptions;

/** Takes an algorithm's name, or a hash object to append to. */
export interface HashTransformStreamConstructor {
  new (algorithm: Target, options?: AsBytes<TapOptions>): HashTransformStream;
  new (algorithm: Target, options: AsText<TapOptions>): HashTransformStream<string>;
  new (algorithm: Target, options?: AsEither<TapOptions>): HashTransformStream<OwnBuffer | string>;
  readonly prototype: HashTransformStream<OwnBuffer | string>;
}

/** Two streams of its own, because most browsers do not tell a TransformStream that it was cancelled. */
export const HashTransformStream = class HashTransformStream {
  readonly readable: ReadableStream<Uint8Array>;
  readonly writable: WritableStream<unknown>;
  readonly #tap: Tap;
  #output!: ReadableStreamDefaultController<Uint8Array>;
  #input!: WritableStreamDefaultController;
  /** The write that is under way. It waits to be hashed, and then for the reader to want more. */
  #write: { isHashed: boolean; resolve(): void; reject(error: unknown): void } | undefined;
  #failure: { error: unknown } | undefined;

  constructor(algorithm: unknown, options?: unknown, surplus?: unknown) {
    checkOptionsAreLast(surplus);
    const fail = this.#fail.bind(this);
    this.#tap = new Tap((name) => table.find(name), algorithm, options, {
      pass: (chunk) => {
        if (this.#failure === undefined) this.#output.enqueue(chunk);
      },
      fail,
    });
    this.readable = new ReadableStream<Uint8Array>(
      {
        start: (controller) => void (this.#output = controller),
        pull: () => {
          if (this.#write?.isHashed === true) this.#write.resolve();
        },
        cancel: fail,
      },
      { highWaterMark: MOST_WAITING, size: (chunk) => chunk.byteLength },
    );
    this.writable = new WritableStream({
      start: (controller) => {
        this.#input = controller;
        // `abort` itself is not called until a write that is under way has ended.
        const { signal } = controller as { signal?: AbortSignal };
        signal?.addEventListener('abort', () => {
          this.#stop(signal.reason);
        });
      },
      write: (chunk) => this.#take(chunk),
      close: async () => {
        await this.#tap.end();
        if (this.#failure === undefined) this.#output.close();
      },
      abort: fail,
    });
  }

  /** The chunk is copied, since its writer may reuse it while it waits to be read. */
  #take(chunk: unknown): Promise<void> | undefined {
    let copy;
    try {
      const bytes = toBytes(chunk, 'a chunk of the stream');
      (copy = allocate(bytes.length)).set(bytes);
    } catch (error) {
      this.#fail(error);
      throw error;
    }
    if (copy.length === 0) return undefined;
    return new Promise((resolve, reject) => {
      const write = { isHashed: false, resolve, reject };
      this.#write = write;
      this.#tap.write(copy, () => {
        write.isHashed = true;
        if ((this.#output.desiredSize ?? 0) > 0) resolve();
      });
    });
  }

  #stop(reason: unknown): unknown {
    const { error } = (this.#failure ??= {
      error: reason ?? new Sha3Error('ERR_STREAM_PREMATURE_CLOSE', 'Premature close'),
    });
    this.#tap.fail(error);
    this.#write?.reject(error);
    this.#output.error(error);
    return error;
  }

  #fail(reason: unknown): void {
    this.#input.error(this.#stop(reason));
  }

  get bytesHashed(): number {
    return this.#tap.bytesHashed;
  }

  get released(): Promise<void> {
    return this.#tap.released;
  }

  digest(): Promise<OwnBuffer | string> {
    return this.#tap.digest();
  }

  /** Tells Vue not to wrap it in a Proxy, through which no private field can be reached. */
  get __v_skip(): boolean {
    return true;
  }
} as unknown as HashTransformStreamConstructor;
