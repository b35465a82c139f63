// Finds out what names stand for.
import { fstatSync, statSync } from 'node:fs';
import { type ByteString, STDIN, toPath } from './names.js';

/** Something to hash. Until `inspect` has looked at it, it is only a name. */
export interface Input {
  readonly name: ByteString;
  readonly kind?: 'file' | 'directory' | undefined;
  /** Only a regular file has one. */
  readonly size?: number | undefined;
  /** Why it cannot be read, where that is known already. */
  readonly error?: unknown;
}

/** Stands for every missing file, because making an error costs several times the `stat`. */
export const MISSING = new Error('No such file or directory');

/** Opening a file takes about as long as hashing this many bytes. */
export const BYTES_A_FILE = 8192;

export function inspect(name: ByteString): Input {
  try {
    const stats = name === STDIN ? fstatSync(0) : statSync(toPath(name), { throwIfNoEntry: false });
    if (stats === undefined) return { name, error: MISSING };
    if (stats.isFile()) return { name, kind: 'file', size: stats.size };
    return { name, kind: stats.isDirectory() ? 'directory' : undefined };
  } catch (error) {
    return { name, error };
  }
}

export const sizeOf = (name: ByteString): number => inspect(name).size ?? 0;

/** Whether it can be opened by name, and gives the same bytes each time. */
export const isRereadable = ({ name, kind }: Input): boolean => kind === 'file' && name !== STDIN;
