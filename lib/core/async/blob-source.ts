import { hasTrueSize } from '#platform';
import { toBytes } from '../arguments.js';
import { IterableSource, webStreamChunks } from './iterable-source.js';
import type { Pacer } from './pool.js';
import { inputChanged, type Source } from './source.js';

/** The part of a Blob that is used. */
export interface BlobLike {
  readonly size: number;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

async function* inOnePiece(blob: Blob): AsyncGenerator {
  yield await blob.arrayBuffer();
}

/** jsdom's Blob, for one, has no web stream. */
function chunksOf(blob: Blob): AsyncIterable<unknown> {
  const stream = (blob as Partial<Blob>).stream?.();
  return stream && 'getReader' in stream ? webStreamChunks(stream) : inOnePiece(blob);
}

/**
 * Reads by slices where the size can be relied on, because `stream()` copies each part of a Blob whole,
 * on the event loop. A file that is missing or in /proc has a size of 0, and Bun's pipes have Infinity.
 */
export class BlobSource implements Source {
  readonly size: number | undefined;
  private at = 0;
  private stream: IterableSource | undefined;
  private isClosed = false;

  constructor(
    private readonly blob: BlobLike,
    private readonly pacer: Pacer,
  ) {
    const { size } = blob;
    this.size = size > 0 && size < Infinity ? size : undefined;
  }

  private async readNext(most: number): Promise<Uint8Array | undefined> {
    const { blob, size, stream, at } = this;
    if (stream !== undefined) return stream.read(most);
    if (size === undefined || (at === 0 && !(await hasTrueSize(blob)))) {
      if (this.isClosed) return undefined;
      this.stream = new IterableSource(chunksOf(blob as Blob), this.pacer);
      return this.stream.read(most);
    }
    if (at === size) return undefined;
    this.at = Math.min(at + most, size);
    const bytes = toBytes(await blob.slice(at, this.at).arrayBuffer(), 'a slice of the Blob');
    if (bytes.length !== this.at - at) throw inputChanged();
    return bytes;
  }

  async read(most: number): Promise<Uint8Array | undefined> {
    try {
      return await this.readNext(most);
    } catch (cause) {
      const name = (cause as Error | undefined)?.name;
      // Chromium's stream calls every failure a network error. This way of reading names the cause.
      if (name === 'TypeError' && this.blob.size === 0) await (this.blob as Blob).arrayBuffer();
      throw name === 'NotReadableError' ? inputChanged(cause) : cause;
    }
  }

  close(): undefined {
    this.isClosed = true;
    this.stream?.close();
  }
}
