// Reads Node's own streams by their events, and without a copy.
import { ReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { inputChanged, type Source } from '../core/async/source.js';
import { Sha3Error } from '../core/errors.js';
import { ChunkQueue } from './chunk-queue.js';
import { decode } from './decode.js';
import { readForWatchers } from './watched-stream.js';

/** A stream is paused once this much waits. Less would pause and resume a socket for every chunk. */
export const MOST_WAITING = 2 ** 18;

const HTTP2_CLASSES = ['Http2ServerRequest', 'ServerHttp2Stream', 'ClientHttp2Stream'];

/** Whether Node itself fills a new buffer for each chunk. Any other stream may reuse one. */
export function hasOwnChunks(stream: object): stream is Readable {
  const { socket, constructor } = stream as {
    socket?: { parser?: { incoming?: unknown } | null } | null;
    constructor?: { name: string };
  };
  return (
    socket?.parser?.incoming === stream ||
    HTTP2_CLASSES.includes(constructor?.name ?? '') ||
    constructor === ReadStream
  );
}

const isPiped = (stream: Readable): boolean =>
  (stream as unknown as { _readableState: { pipes: unknown[] } })._readableState.pipes.length > 0;

export const prematureClose = (): Error =>
  new Sha3Error('ERR_STREAM_PREMATURE_CLOSE', 'Premature close');

class DirectSource extends ChunkQueue {
  private isPaused = false;
  private isComplete = false;
  private readAgain: (() => void) | undefined;

  constructor(
    private readonly stream: Readable,
    signal: AbortSignal | undefined,
  ) {
    super(signal);
    stream.on('data', (chunk: Uint8Array | string) => {
      // Only a chunk that an earlier listener has transferred is empty.
      if (chunk.length === 0 && typeof chunk !== 'string') this.fail(inputChanged());
      this.push(typeof chunk === 'string' ? decode(chunk, 'utf8') : chunk);
      if (this.waiting < MOST_WAITING) return;
      this.isPaused = true;
      stream.pause();
    });
    // A pipe that has been undone leaves the stream paused, with nobody else to resume it.
    stream.on('pause', () => {
      if (this.isPaused) return;
      queueMicrotask(() => {
        if (!this.isPaused && !this.hasEnded && !isPiped(stream)) stream.resume();
      });
    });
    stream.on('end', () => {
      // An HTTP/2 stream that was cut short ends too, and then closes.
      if (stream.destroyed) return;
      this.isComplete = true;
      this.end();
    });
    stream.on('error', (error) => {
      this.fail(error);
    });
    stream.on('close', () => {
      if (!this.hasEnded) this.fail(stream.errored ?? prematureClose());
    });
    stream.on('newListener', (event) => {
      if (event !== 'readable' || this.readAgain !== undefined) return;
      this.readAgain = () => {}; // the next line adds such a listener too
      this.readAgain = readForWatchers(stream, () => !this.isPaused && !this.hasEnded);
    });
  }

  protected override onEmpty(): void {
    if (!this.isPaused) return;
    this.stream.resume();
    this.isPaused = false;
    this.readAgain?.();
  }

  override close(): undefined {
    super.close();
    if (!this.isComplete) this.stream.destroy();
  }
}

export function readOwnChunks(stream: Readable, signal: AbortSignal | undefined): Source {
  return new DirectSource(stream, signal);
}

/** Leaves a stream to its iterator if anything has been done with it, which knows every such case. */
export function directSource(stream: object, signal: AbortSignal | undefined): Source | undefined {
  const isFresh = hasOwnChunks(stream) && stream.readableFlowing === null && stream.readable;
  return isFresh ? new DirectSource(stream, signal) : undefined;
}
