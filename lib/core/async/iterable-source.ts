// Reads async iterables, web streams and long strings.
import { allocate } from '#platform';
import { toBytes } from '../arguments.js';
import { handled } from './abort.js';
import { LONGEST_STRING_ENCODED_AT_ONCE } from './policy.js';
import type { Pacer } from './pool.js';
import { inputSpent, MemorySource, type Source } from './source.js';

/** Pieces of a long string, which would hold the event loop if it were encoded at once. */
export function* textPieces(text: string): Generator<string> {
  for (let start = 0, end; start < text.length; start = end) {
    end = start + LONGEST_STRING_ENCODED_AT_ONCE;
    if ((text.charCodeAt(end - 1) & 0xfc00) === 0xd800) end--; // keeps a surrogate pair together
    yield text.slice(start, end);
  }
}

/** An iterator gives each chunk once, and does not tell who else has asked. Our own calls are noted here. */
const taken = /* @__PURE__ */ new WeakMap<object, 'reading' | 'used'>();

/** Reads any iterable. A chunk is copied before the next is asked for, so it may be reused. */
export class IterableSource implements Source {
  private readonly chunks: AsyncIterator<unknown> | Iterator<unknown>;
  private readonly origin: object;
  private readonly wasUsed: boolean;
  private first: Promise<IteratorResult<unknown>> | undefined;
  private chunk: MemorySource | undefined;
  private hasBegun = false;
  private hasEnded = false;

  constructor(
    private readonly stream: AsyncIterable<unknown> | Generator,
    private readonly pacer: Pacer,
  ) {
    this.chunks = Symbol.asyncIterator in stream ? stream[Symbol.asyncIterator]() : stream;
    // All the iterators of another library's stream draw on the same chunks.
    this.origin = 'pipe' in stream ? stream : this.chunks;
    if (taken.get(this.origin) === 'reading') throw inputSpent('is reading this iterator');
    this.wasUsed = taken.has(this.origin);
    // Such a stream has no listener for its errors until it is first asked for a chunk.
    this.first = handled(Promise.resolve(this.chunks.next()));
    taken.set(this.origin, 'reading');
  }

  /** @param willCopy - Whether the caller copies the bytes itself, before it reads again. */
  async read(most: number, willCopy = false): Promise<Uint8Array | undefined> {
    let bytes;
    while ((bytes = this.chunk?.take(most)) === undefined) {
      this.chunk = undefined;
      while (this.first === undefined && !this.hasEnded && this.pacer.isDue)
        await this.pacer.nextTurn;
      if (this.hasEnded) return undefined;
      const asked = this.first ?? this.chunks.next();
      this.first = undefined;
      const next = await asked;
      if (next.done === true) this.hasEnded = true;
      else this.chunk = new MemorySource(toBytes(next.value, 'a chunk of the stream'));
      this.hasBegun ||= !this.hasEnded;
      if (this.wasUsed && !this.hasBegun) throw inputSpent();
    }
    if (willCopy) return bytes;
    const copy = allocate(bytes.length);
    copy.set(bytes);
    return copy;
  }

  /** Does not wait: a stalled iterator would not answer until its next chunk. */
  close(): undefined {
    if (this.hasEnded && !this.hasBegun && !this.wasUsed) taken.delete(this.origin);
    else taken.set(this.origin, 'used');
    if (this.hasEnded) return;
    this.hasEnded = true;
    (this.stream as { destroy?: () => void }).destroy?.();
    void handled(
      new Promise((resolve) => {
        resolve(this.chunks.return?.());
      }),
    );
  }
}

/** Only Node's web streams tell whether they have been read from, but a Response refuses any that has. */
function wasRead(stream: ReadableStream<unknown>): boolean {
  const told: unknown = Reflect.get(stream, Symbol.for('nodejs.stream.disturbed'));
  if (told !== undefined || typeof Response !== 'function') return told === true;
  try {
    return new Response(stream as ReadableStream<never>).bodyUsed;
  } catch {
    return true;
  }
}

/** A web stream's own iterator cannot be cancelled while it waits for a chunk; its reader can. */
export function webStreamChunks(stream: ReadableStream<unknown>): AsyncIterable<unknown> {
  if (stream.locked) throw inputSpent('has locked this stream to read it');
  const reader = stream.getReader();
  let isClosed = false;
  void handled(reader.closed.then(() => (isClosed = true)));
  let isFirst = true;
  const iterator: AsyncIterator<unknown> = {
    async next() {
      const wasClosed = isFirst && (await Promise.resolve().then(() => isClosed));
      isFirst = false;
      const result = wasClosed ? { done: true } : await reader.read();
      if (result.done) reader.releaseLock();
      if (wasClosed && wasRead(stream)) throw inputSpent();
      return result as IteratorResult<unknown>;
    },
    async return() {
      await reader.cancel();
      return { done: true, value: undefined };
    },
  };
  return { [Symbol.asyncIterator]: () => iterator };
}
