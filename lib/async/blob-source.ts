import { toBytes } from '../values/data.js';
import type { BlobLike } from './options.js';
import { inputChanged, type Source } from './source.js';
import { StreamSource, webStreamChunks } from './stream-source.js';
import type { Task } from './task.js';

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
  throw cause instanceof Error && cause.name === 'NotReadableError' ? inputChanged(cause) : cause;
}

async function* chunksOfFile(blob: Blob): AsyncGenerator {
  try {
    yield* webStreamChunks(blob.stream());
  } catch (cause) {
    rethrowReadFailure(cause);
  }
}

/** Node refuses to clone only the Blobs of `openAsBlob`. Cloning any other copies no bytes. */
function isOfFile(blob: BlobLike): blob is Blob {
  try {
    if (blob instanceof Blob) structuredClone(blob);
    return false;
  } catch {
    return true;
  }
}

export function blobSource(blob: BlobLike, task: Task): Source {
  // Node 20 gives a file's size modulo 2^32 and cuts its slices there, but streams all of it.
  return isOfFile(blob)
    ? new StreamSource(chunksOfFile(blob), task, blob.size)
    : new BlobSlices(blob);
}
