import { toBytes } from '../values/data.js';
import { handled, unlessAborted } from './abort.js';
import { MemorySource, type Source } from './source.js';
import type { Task } from './task.js';

const SMALLEST_BUFFER = 2 ** 16;
/** A slow stream's bytes are hashed as they come, so that it ties up little memory. */
const LONGEST_GATHERING_MS = 5;
const TEXT_PIECE = 2 ** 18;

/** Pieces of a long string, which would hold the event loop if it were encoded at once. */
export function* textPieces(text: string): Generator<string> {
  for (let start = 0, end; start < text.length; start = end) {
    end = start + TEXT_PIECE;
    if ((text.charCodeAt(end - 1) & 0xfc00) === 0xd800) end--; // keeps a surrogate pair together
    yield text.slice(start, end);
  }
}

/** Gathers chunks into slices. A chunk is copied before the next is asked for, so may be reused. */
export class StreamSource implements Source {
  private readonly chunks: AsyncIterator<unknown> | Iterator<unknown>;
  private first: Promise<IteratorResult<unknown>> | undefined;
  private readonly spares: Uint8Array[] = [];
  private chunk: MemorySource | undefined;
  private capacity = SMALLEST_BUFFER;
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

  private async nextChunk(): Promise<void> {
    await this.task.pacer.due();
    if (this.hasEnded) return;
    const asked = this.first ?? this.chunks.next();
    this.first = undefined;
    const next = await unlessAborted(this.task.signal, asked);
    if (next.done === true) this.hasEnded = true;
    else this.chunk = new MemorySource(toBytes(next.value, 'a chunk of the stream'));
  }

  async read(most: number): Promise<Uint8Array | undefined> {
    const wanted = Math.min(most, this.capacity);
    const spare = this.spares.pop();
    const buffer = spare !== undefined && spare.length >= wanted ? spare : new Uint8Array(wanted);
    const deadline = performance.now() + LONGEST_GATHERING_MS;
    let length = 0;
    while (length < wanted && !this.hasEnded) {
      const bytes = this.chunk?.take(wanted - length);
      if (bytes !== undefined) {
        buffer.set(bytes, length);
        length += bytes.length;
      } else if (length > 0 && performance.now() > deadline) {
        break;
      } else {
        this.chunk = undefined;
        await this.nextChunk();
      }
    }
    if (length === this.capacity) this.capacity *= 2;
    return length === 0 ? undefined : buffer.subarray(0, length);
  }

  release(slice: Uint8Array): void {
    this.spares.push(new Uint8Array(slice.buffer));
  }

  /** Does not wait: a stalled iterator would not answer until its next chunk. */
  close(): void {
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
