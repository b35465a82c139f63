// What a file's size does and does not tell.
import type { PathLike, Stats } from 'node:fs';
import { Sha3Error } from '../errors.js';

/** The size, if there is one to go by. Files in /proc report 0, whatever they hold. */
export function reportedSize(stats: Stats): number | undefined {
  return stats.isFile() && stats.size > 0 ? stats.size : undefined;
}

export function fileChanged(path: PathLike): Sha3Error {
  return new Sha3Error(
    'ERR_SHA3_FILE_CHANGED',
    `'${String(path)}' changed size while it was being read. Try again when it is at rest.`,
  );
}

/**
 * For a file that ended before its reported size. Files in /sys always do; any other has been
 * truncated, and what was read may be a mixture that it never held.
 */
export function checkEarlyEnd(path: PathLike, before: Stats, after: Stats): void {
  if (after.size !== before.size || after.mtimeMs !== before.mtimeMs) throw fileChanged(path);
}
