// Bytes that are only ever added to, so that copies can share them.
import { type Message, NO_BYTES, type Root, toBytes } from '../core/extend.js';

/** Bytes that will never change: one piece, or one run after another. */
type Run = Uint8Array | readonly [Run, Run];

/** Of the logs that share a chunk, only one that has reached `used` may write to it. */
interface Chunk {
  readonly bytes: Uint8Array;
  used: number;
}

const NO_CHUNK: Chunk = { bytes: NO_BYTES, used: 0 };
const SMALLEST_CHUNK = 2 ** 8;
const LARGEST_SPARE = 2 ** 16;

/** Copying a log, and adding one to another, take the same time however long they are. */
export class ByteLog implements Root {
  readonly sliceSize = Infinity;
  readonly laneState = undefined;
  length = 0;
  private earlier: Run = NO_BYTES;
  private chunk = NO_CHUNK;
  private lengthInChunk = 0;

  /** Borrows the bytes. */
  static of(bytes: Uint8Array): ByteLog {
    const log = new ByteLog();
    log.earlier = bytes;
    log.length = bytes.length;
    return log;
  }

  private get run(): Run {
    if (this.lengthInChunk === 0) return this.earlier;
    return [this.earlier, this.chunk.bytes.subarray(0, this.lengthInChunk)];
  }

  private startChunk(earlier: Run, chunk: Chunk): void {
    this.earlier = earlier;
    this.chunk = chunk;
    this.lengthInChunk = 0;
  }

  /** Adds a copy of the bytes. */
  absorb(message: Message): void {
    const bytes = toBytes(message, 'data');
    const { length } = bytes;
    if (length === 0) return;
    const { used, bytes: room } = this.chunk;
    if (used !== this.lengthInChunk || length > room.length - used) {
      const size = Math.min(Math.max(2 * this.lengthInChunk, SMALLEST_CHUNK), LARGEST_SPARE);
      this.startChunk(this.run, { bytes: new Uint8Array(Math.max(length, size)), used: 0 });
    }
    this.chunk.bytes.set(bytes, this.lengthInChunk);
    this.chunk.used = this.lengthInChunk += length;
    this.length += length;
  }

  append(other: ByteLog): void {
    this.startChunk([this.run, other.run], NO_CHUNK);
    this.length += other.length;
  }

  /** Takes back no more than the last `absorb` added. */
  dropLast(count: number): void {
    this.lengthInChunk -= count;
    this.length -= count;
  }

  *pieces(): Generator<Uint8Array> {
    // Runs nest as deeply as there were joins, which is too deep for recursion.
    const waiting = [this.run];
    for (let run; (run = waiting.pop()) !== undefined;) {
      if (!ArrayBuffer.isView(run)) waiting.push(run[1], run[0]);
      else if (run.length > 0) yield run;
    }
  }

  restore(from: ByteLog): void {
    this.length = from.length;
    this.earlier = from.earlier;
    this.chunk = from.chunk;
    this.lengthInChunk = from.lengthInChunk;
  }

  clone(): ByteLog {
    const copy = new ByteLog();
    copy.restore(this);
    return copy;
  }

  /** Only lets go of the bytes, since other logs may hold them too. */
  wipe(): void {
    this.startChunk(NO_BYTES, NO_CHUNK);
    this.length = 0;
  }
}
