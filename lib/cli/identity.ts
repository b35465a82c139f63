// Tells whether two names, or a name and a descriptor, are one file.
import { fstatSync, type lstatSync, statSync } from 'node:fs';
import { type ByteString, toPath } from './names.js';

/** Inode numbers can pass 2^53, where neighbours are equal as doubles. */
const EXACT = { bigint: true } as const;

/** Equal for one file while it is not written to, and undefined if there is none. */
export function identityOf(
  file: ByteString | number,
  stat: typeof lstatSync = statSync,
): string | undefined {
  try {
    const stats = typeof file === 'number' ? fstatSync(file, EXACT) : stat(toPath(file), EXACT);
    // Some file systems give many files one number.
    return [stats.dev, stats.ino, stats.size, stats.mtimeNs, stats.birthtimeNs].join();
  } catch {
    return undefined;
  }
}
