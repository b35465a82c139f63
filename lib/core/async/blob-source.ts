import { mustStream } from '#platform';
import { toBytes } from '../arguments.js';
import { IterableSource, webStreamChunks } from './iterable-source.js';
import type { Pacer } from './pool.js';
import { inputChanged, type Source } from './source.js';

/** The part of a Blob that is used. */
export interface BlobLike {
  readonly size: number;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

/** Reads by slices, because `stream()` copies each part of a Blob whole, on the event loop. */
class BlobSlices implements Source {
  readonly size: number;
  private at = 0;

  constructor(private readonly blob: BlobLike) {
    this.size = blob.size;
  }

  async read(most: number): Promise<Uint8Array | undefined> {
    const start = this.at;
    if (start === this.size) return undefined;
    this.at = Math.min(start + most, this.size);
    const slice = await this.blob.slice(start, this.at).arrayBuffer().catch(rethrowReadFailure);
    const bytes = toBytes(slice, 'a slice of the Blob');
    if (bytes.length !== this.at - start) throw inputChanged();
    return bytes;
  }
}

function rethrowReadFailure(cause: unknown): never {
  throw (cause as Error | undefined)?.name === 'NotReadableError' ? inputChanged(cause) : cause;
}

async function* chunksOfFile(blob: Blob): AsyncGenerator {
  try {
    yield* webStreamChunks(blob.stream());
  } catch (cause) {
    rethrowReadFailure(cause);
  }
}

export function blobSource(blob: BlobLike, pacer: Pacer): Source {
  return mustStream(blob)
    ? new IterableSource(chunksOfFile(blob as Blob), pacer, blob.size)
    : new BlobSlices(blob);
}
