// The one loop that reads a file. It only says what to do next, so that the same code serves the
// blocking calls, the async ones and the command.
import { Buffer } from 'node:buffer';
import type { PathLike, Stats } from 'node:fs';
import type { Range } from '../core/async/source.js';
import { rangeError, Sha3Error } from '../core/errors.js';

/** What the loop asks for. A read is answered with a count or an error, and a stat with its result. */
export type Request =
  | { readonly kind: 'read'; readonly into: Uint8Array; readonly from: number | null }
  | { readonly kind: 'stat' }
  | { readonly kind: 'pause'; readonly milliseconds: number };

type Steps<Result> = Generator<Request, Result, unknown>;

const RETRIES_AT_ONCE = 8;
const LONGEST_PAUSE_MS = 250;
/** The system takes this much from its cache in one piece, so there are no two versions to mix. */
const LONGEST_READ_AT_ONCE = 2 ** 15;
const HEAD_LENGTH = 2 ** 12;

export const codeOf = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code;

/** How long to wait after this many tries in a row have come to nothing: a quarter of the wait so far. */
export const pauseAfter = (misses: number): number =>
  misses <= RETRIES_AT_ONCE
    ? 0
    : Math.min(Math.floor(1.25 ** (misses - RETRIES_AT_ONCE)), LONGEST_PAUSE_MS);

export const canSeek = (stats: Stats): boolean =>
  !stats.isFIFO() && !stats.isSocket() && !stats.isCharacterDevice();

export const cannotSeek = (path: PathLike, remedy: string): Error =>
  new Sha3Error('ESPIPE', `'${String(path)}' is a pipe or a device, which cannot seek. ${remedy}`);

/** How many bytes there are to read, if the size is one to go by. Files in /proc report 0. */
export function sizeOf(stats: Stats | undefined, range: Range | undefined): number | undefined {
  if (stats?.isFile() !== true || stats.size === 0) return undefined;
  return range ? Math.max(Math.min(stats.size, range.end + 1) - range.start, 0) : stats.size;
}

function* readSome(into: Uint8Array, from: number | null): Steps<number> {
  for (let misses = 1; ; misses++) {
    const answer = yield { kind: 'read', into, from };
    if (typeof answer === 'number') return answer;
    // A pipe on Windows ends with an error.
    if (codeOf(answer) === 'EOF') return 0;
    if (codeOf(answer) !== 'EAGAIN') throw answer;
    const milliseconds = pauseAfter(misses);
    if (milliseconds > 0) yield { kind: 'pause', milliseconds };
  }
}

export class FileReader {
  readonly size: number | undefined;
  /** How many bytes have been read. */
  position = 0;
  hasEnded = false;
  /** Null where the descriptor keeps the place. */
  private readonly start: number | null;
  private readonly limit: number;
  /** The first bytes that were read. */
  protected head: Uint8Array | undefined;

  /** @param stats - Absent where the descriptor need not be at the start of its file. */
  constructor(
    readonly path: PathLike,
    protected readonly stats: Stats | undefined,
    range?: Range,
  ) {
    this.size = sizeOf(stats, range);
    this.start = range && stats && canSeek(stats) ? range.start : null;
    this.limit = range ? range.end + 1 - range.start : Infinity;
    if (this.start === null && range && range.start > 0) throw cannotSeek(path, 'Leave out start.');
  }

  changed(how = 'changed size'): Sha3Error {
    return new Sha3Error(
      'ERR_SHA3_FILE_CHANGED',
      `'${String(this.path)}' ${how} while it was being read. Try again when it is at rest.`,
    );
  }

  /** Fills `buffer` from a regular file, or reads at least `least` of any other, unless it ends first. */
  *fill(buffer: Uint8Array, least = 1): Steps<number> {
    if (this.hasEnded) return 0;
    const { size, start } = this;
    const room = Math.min(buffer.length, this.limit - this.position);
    let length = 0;
    do {
      const from = start === null ? null : start + this.position;
      const count = yield* readSome(buffer.subarray(length, room), from);
      length += count;
      this.position += count;
      // A short read that stops at the reported size saves the read that would return nothing.
      const isAtSize = length < room && this.position === size;
      this.hasEnded ||= count === 0 || isAtSize || this.position === this.limit;
    } while (!this.hasEnded && length < (size === undefined ? least : room));

    const tookOneRead = this.hasEnded && length === size && length <= LONGEST_READ_AT_ONCE;
    if (this.stats?.isFile() === true && !tookOneRead) {
      this.head ??= new Uint8Array(buffer.subarray(0, Math.min(length, HEAD_LENGTH)));
      if (this.hasEnded) yield* this.checkIntact(this.stats, this.head);
    }
    if (this.position === 0 && start !== null && start > 0) yield* this.checkStart(start);
    return length;
  }

  /** Goes by the byte before it, because disks and the files in /proc and /sys misreport their size. */
  private *checkStart(start: number): Steps<void> {
    if ((yield* readSome(new Uint8Array(1), start - 1)) === 0)
      throw rangeError(`start is ${start}, which is past the end of '${String(this.path)}'`);
  }

  /** The file may at most have grown. If not, what was read may be a mixture that it never held. */
  private *checkIntact(before: Stats, head: Uint8Array): Steps<void> {
    let now = (yield { kind: 'stat' }) as Stats;
    if (now.size === before.size) {
      if (now.mtimeMs === before.mtimeMs) return;
      // A write sets the time before the size, so this may be the middle of an append.
      yield { kind: 'pause', milliseconds: 20 };
      now = (yield { kind: 'stat' }) as Stats;
    }
    if (now.size <= before.size || now.size < this.position || this.position < (this.size ?? 0))
      throw now.size === before.size ? this.changed('changed') : this.changed();
    // A longer file that was written over this one seldom begins alike.
    const again = Buffer.alloc(head.length);
    const count = yield* readSome(again, this.start ?? 0);
    if (count !== head.length || !again.equals(head)) throw this.changed();
  }
}
