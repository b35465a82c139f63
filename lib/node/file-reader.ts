// The one loop that reads a file. It only says what to do next, so that the same code serves the
// blocking calls, the async ones and the command.
import type { PathLike, Stats } from 'node:fs';
import { Sha3Error } from '../core/errors.js';

/** What the loop asks for. A read is answered with a count or an error, and a stat with its result. */
export type Request =
  | { readonly kind: 'read'; readonly at: number }
  | { readonly kind: 'stat' }
  | { readonly kind: 'pause'; readonly milliseconds: number };

const RETRIES_AT_ONCE = 8;
const LONGEST_PAUSE_MS = 32;

export const codeOf = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code;

/** How long to wait after this many tries in a row have come to nothing. */
export const pauseAfter = (misses: number): number =>
  Math.min(Math.max(misses - RETRIES_AT_ONCE, 0), LONGEST_PAUSE_MS);

export class FileReader {
  /** The size, if there is one to go by. Files in /proc report 0, whatever they hold. */
  readonly size: number | undefined;
  position = 0;
  hasEnded = false;

  /** @param stats - Absent where the descriptor need not be at the start of its file. */
  constructor(
    readonly path: PathLike,
    protected readonly stats: Stats | undefined,
  ) {
    this.size = stats?.isFile() === true && stats.size > 0 ? stats.size : undefined;
  }

  changed(): Sha3Error {
    return new Sha3Error(
      'ERR_SHA3_FILE_CHANGED',
      `'${String(this.path)}' changed size while it was being read. Try again when it is at rest.`,
    );
  }

  /** Reads `room` bytes of a regular file, or at least `least` of any other, unless it ends first. */
  *fill(room: number, least = 1): Generator<Request, number, unknown> {
    let length = 0;
    for (let misses = 0; length < (this.size === undefined ? least : room) && !this.hasEnded;) {
      const answer = yield { kind: 'read', at: length };
      if (codeOf(answer) === 'EAGAIN') {
        const milliseconds = pauseAfter(++misses);
        if (milliseconds > 0) yield { kind: 'pause', milliseconds };
        continue;
      }
      // A pipe on Windows ends with an error.
      if (typeof answer !== 'number' && codeOf(answer) !== 'EOF') throw answer;
      const count = typeof answer === 'number' ? answer : 0;
      misses = 0;
      length += count;
      this.position += count;
      if (count === 0 && this.position < (this.size ?? 0))
        this.checkEarlyEnd((yield { kind: 'stat' }) as Stats);
      // A short read that stops at the reported size saves the read that would return nothing.
      this.hasEnded ||= count === 0 || (length < room && this.position === this.size);
    }
    return length;
  }

  /**
   * Files in /sys always end before their reported size. Any other has been truncated, and what was
   * read may be a mixture that it never held.
   */
  private checkEarlyEnd(now: Stats): void {
    if (now.size !== this.stats?.size || now.mtimeMs !== this.stats.mtimeMs) throw this.changed();
  }
}
