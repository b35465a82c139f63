import { toBytes } from '../arguments.js';
import { handled, unlessAborted } from './abort.js';
import { MemorySource, type Source } from './source.js';
import type { Task } from './task.js';

const TEXT_PIECE = 2 ** 18;

/** Pieces of a long string, which would hold the event loop if it were encoded at once. */
export function* textPieces(text: string): Generator<string> {
  for (let start = 0, end; start < text.length; start = end) {
    end = start + TEXT_PIECE;
    if ((text.charCodeAt(end - 1) & 0xfc00) === 0xd800) end--; // keeps a surrogate pair together
    yield text.slice(start, end);
  }
}

/** Reads any iterable. A chunk is copied before the next is asked for, so it may be reused. */
export class StreamSource implements Source {
  private readonly chunks: AsyncIterator<unknown> | Iterator<unknown>;
  private first: Promise<IteratorResult<unknown>> | undefined;
  private readonly spares: ArrayBufferLike[] = [];
  private chunk: MemorySource | undefined;
  private hasEnded = false;

  constructor(
    private readonly stream: AsyncIterable<unknown> | Generator,
    private readonly task: Task,
    readonly size?: number,
  ) {
    this.chunks = Symbol.asyncIterator in stream ? stream[Symbol.asyncIterator]() : stream;
    // A Node stream has no listener for its errors until it is first asked for a chunk.
    this.first = handled(Promise.resolve(this.chunks.next()));
  }

  async read(most: number): Promise<Uint8Array | undefined> {
    const { pacer, signal } = this.task;
    let bytes;
    while ((bytes = this.chunk?.take(most)) === undefined) {
      this.chunk = undefined;
      while (this.first === undefined && !this.hasEnded && pacer.isDue) await pacer.nextTurn;
      if (this.hasEnded) return undefined;
      const asked = this.first ?? this.chunks.next();
      this.first = undefined;
      const next = await (signal === undefined ? asked : unlessAborted(signal, asked));
      if (next.done === true) this.hasEnded = true;
      else this.chunk = new MemorySource(toBytes(next.value, 'a chunk of the stream'));
    }
    const spare = this.spares.pop();
    const fits = spare !== undefined && spare.byteLength >= bytes.length;
    const copy = new Uint8Array(fits ? spare : new ArrayBuffer(bytes.length), 0, bytes.length);
    copy.set(bytes);
    return copy;
  }

  release(slice: Uint8Array): void {
    this.spares.push(slice.buffer);
  }

  /** Does not wait: a stalled iterator would not answer until its next chunk. */
  close(): undefined {
    if (this.hasEnded) return;
    this.hasEnded = true;
    (this.stream as { destroy?: () => void }).destroy?.();
    void handled(Promise.resolve().then(() => this.chunks.return?.()));
  }
}

/** A web stream's own iterator cannot be cancelled while it waits for a chunk; its reader can. */
export function webStreamChunks(stream: ReadableStream<unknown>): AsyncIterable<unknown> {
  const reader = stream.getReader();
  const iterator: AsyncIterator<unknown> = {
    async next() {
      const result = await reader.read();
      if (result.done) reader.releaseLock();
      return result as IteratorResult<unknown>;
    },
    async return() {
      await reader.cancel();
      return { done: true, value: undefined };
    },
  };
  return { [Symbol.asyncIterator]: () => iterator };
}
