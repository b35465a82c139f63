// Small private files that a crash leaves either whole or absent.
import { randomBytes } from 'node:crypto';
import { link, open, realpath, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { fileError } from './path.js';

/** An unused name in the same folder as `path`, and so on the same file system. */
export function temporaryBeside(path: string): string {
  return `${path}.${randomBytes(6).toString('hex')}.tmp`;
}

/** Makes it durable that `path` has its name, after it was created or renamed. */
export async function flushName(path: string): Promise<void> {
  // Windows cannot open a folder, but there flushing a file also commits its name.
  const handle = await (process.platform === 'win32' ? open(path, 'r+') : open(dirname(path), 'r'));
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

async function writeNew(path: string, data: string | Uint8Array): Promise<void> {
  const handle = await open(path, 'wx', 0o600);
  try {
    await handle.writeFile(data);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/**
 * Writes a file that only its owner can read, and resolves once it is on the disk. Without
 * `overwrite`, an existing file is left alone and the error's code is `EEXIST`.
 */
export async function writeDurably(
  path: string,
  data: string | Uint8Array,
  { overwrite }: { overwrite: boolean },
): Promise<void> {
  // Renaming over a symbolic link would leave the file behind it out of date.
  const target = overwrite ? await realpath(path).catch(() => path) : path;
  const temporary = temporaryBeside(target);
  try {
    try {
      await writeNew(temporary, data);
      await (overwrite ? rename : link)(temporary, target);
    } finally {
      await rm(temporary, { force: true });
    }
    await flushName(target);
  } catch (error) {
    throw fileError(error, path);
  }
}
