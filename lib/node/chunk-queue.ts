import { abortError, whenAborted } from '../core/async/abort.js';
import { Queue } from '../core/async/queue.js';
import { MemorySource, type Source } from '../core/async/source.js';

/** A source that is handed its chunks, and hashes them where they lie. They must not change. */
export abstract class ChunkQueue implements Source {
  /** How many bytes have not been read. */
  protected waiting = 0;
  protected hasEnded = false;
  private readonly chunks = new Queue<MemorySource>();
  private failure: { error: unknown } | undefined;
  private reader:
    | { most: number; resolve(slice: Uint8Array | undefined): void; reject(error: unknown): void }
    | undefined;
  private readonly stopListening: (() => void) | undefined;

  constructor(signal: AbortSignal | undefined) {
    this.stopListening =
      signal &&
      whenAborted(signal, () => {
        this.fail(abortError(signal));
      });
  }

  /** Called when a read finds nothing. */
  protected onEmpty(): void {}

  push(chunk: Uint8Array): void {
    if (this.hasEnded || chunk.length === 0) return;
    this.chunks.push(new MemorySource(chunk));
    this.waiting += chunk.length;
    this.wake();
  }

  end(): void {
    this.hasEnded = true;
    this.wake();
  }

  fail(error: unknown): void {
    if (!this.hasEnded) this.failure = { error };
    this.end();
  }

  private take(most: number): Uint8Array | undefined {
    if (this.failure !== undefined) throw this.failure.error;
    const chunk = this.chunks.peek();
    const slice = chunk?.take(most);
    if (chunk?.isSpent === true) this.chunks.shift();
    this.waiting -= slice?.length ?? 0;
    return slice;
  }

  private wake(): void {
    const { reader } = this;
    if (reader === undefined) return;
    this.reader = undefined;
    try {
      reader.resolve(this.take(reader.most));
    } catch (error) {
      reader.reject(error);
    }
  }

  read(most: number): Promise<Uint8Array | undefined> {
    return new Promise((resolve, reject) => {
      const slice = this.take(most);
      if (slice !== undefined || this.hasEnded) {
        resolve(slice);
      } else {
        this.reader = { most, resolve, reject };
        this.onEmpty();
      }
    });
  }

  close(): undefined {
    this.stopListening?.();
    while (this.chunks.length > 0) this.chunks.shift();
    this.end();
  }
}
