import type { Data } from '../values/data.js';
import type { Sha3Error } from '../errors.js';

/** A path as node:fs takes it. */
export type FilePath = string | Uint8Array | URL;

/** The options of every call that works off the event loop. */
export interface AsyncOptions {
  /** Stops the work. The call then rejects with an `AbortError` whose `cause` is the reason. */
  signal?: AbortSignal | undefined;
  /**
   * The most threads to use at once; the result never depends on it. The default is one for each
   * core. One thread of libuv's pool is always left free, so `UV_THREADPOOL_SIZE` caps both.
   */
  threads?: number | undefined;
  /**
   * Called as the work goes on, with the bytes hashed so far (for a batch, the messages). `total` is
   * undefined where it cannot be known, as for a stream. If it throws, so does the call.
   */
  onProgress?: ((done: number, total: number | undefined) => void) | undefined;
}

/** The part of a Blob that is used. */
export interface BlobLike {
  readonly size: number;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

/** What `hashAsync` takes: data, a tuple, a Blob, or a Node stream, web stream or async iterable. */
export type AsyncInput =
  Data | readonly Data[] | BlobLike | AsyncIterable<Data> | { getReader(): unknown };

/** One file's outcome in `hashFiles`. */
export type FileResult<Path, Result> =
  | { path: Path; digest: Result; error?: undefined }
  | { path: Path; digest?: undefined; error: Sha3Error | (TypeError & { code: string }) };
