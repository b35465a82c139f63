// Private files that are written under a temporary name, so that a crash leaves them whole or absent.
import { constants } from 'node:fs';
import { type FileHandle, link, lstat, open, realpath, rm } from 'node:fs/promises';
import { sep } from 'node:path';
import { Sha3Error } from '../core/extend.js';
import { codeOf } from '../node/extend.js';
import { flushFile, flushName } from './flush.js';
import { storageError } from './errors.js';
import { renamePatiently, temporaryBeside } from './temporary.js';

/** Fails before any work is done, where the rename at the end would fail or do harm. */
async function isReplacing(path: string, overwrite: boolean): Promise<boolean> {
  const existing = await lstat(path).catch((error: unknown) => {
    // A path that ends in a separator can only name a folder.
    const namesFile = path !== '' && !path.endsWith('/') && !path.endsWith(sep);
    if (codeOf(error) !== 'ENOENT' || !namesFile) throw error;
  });
  if (existing === undefined) return false;
  if (overwrite && existing.isFile()) return true;
  const advice =
    existing.isFile() || (existing.isSymbolicLink() && !overwrite)
      ? 'Choose another path, or remove it first.'
      : 'It is not a regular file, so it is never replaced.';
  throw new Sha3Error('EEXIST', `EEXIST: '${path}' exists. ${advice}`);
}

/** Removes `path` if the work fails. A failure to do so does not hide the first. */
async function orRemove(path: string, work: () => Promise<unknown>): Promise<void> {
  try {
    await work();
  } catch (error) {
    await rm(path, { force: true }).catch(() => {});
    throw error;
  }
}

/** Fails if `path` has appeared in the meantime. */
async function nameWithoutReplacing(temporary: string, path: string): Promise<void> {
  try {
    await link(temporary, path);
  } catch (error) {
    // File systems with no hard links, such as FAT, refuse with many different codes.
    if (codeOf(error) === 'EEXIST') throw error;
    const placeholder = await open(path, 'wx', 0o600);
    await orRemove(path, () => placeholder.close().then(() => renamePatiently(temporary, path)));
    return;
  }
  await orRemove(path, () => rm(temporary));
}

async function replace(temporary: string, path: string): Promise<void> {
  // The old file cannot be brought back, so a folder that fails to flush should do so first.
  await flushName(temporary);
  await renamePatiently(temporary, path);
  await flushName(path).catch((cause: unknown) => {
    const problem = `'${path}' was replaced, but its folder could not be flushed`;
    throw new Sha3Error(codeOf(cause) ?? 'EIO', `${problem}, so a crash may undo that.`, { cause });
  });
}

/** The permission model may forbid `fsync`, but not writes that wait for the disk. */
function creationFlags(): number {
  const { O_WRONLY, O_CREAT, O_EXCL, O_SYNC } = constants;
  const isConfined = (process as { permission?: unknown }).permission !== undefined;
  return O_WRONLY | O_CREAT | O_EXCL | (isConfined ? O_SYNC : 0);
}

/** Creates a file that only its owner can read. If it throws, the folder is left as it was. */
export async function createWhole(
  path: string,
  overwrite: boolean,
  fill: (file: FileHandle) => Promise<void>,
): Promise<void> {
  try {
    // Renaming over a symbolic link would leave the file behind it out of date.
    const target = overwrite ? await realpath(path).catch(() => path) : path;
    const replaces = await isReplacing(target, overwrite);
    const temporary = temporaryBeside(target);
    const file = await open(temporary, creationFlags(), 0o600);
    await orRemove(temporary, async () => {
      await fill(file)
        .then(() => flushFile(file))
        .finally(() => file.close());
      if (replaces) return replace(temporary, target);
      await (overwrite ? renamePatiently : nameWithoutReplacing)(temporary, target);
      return orRemove(target, () => flushName(target));
    });
  } catch (error) {
    throw storageError(error, path);
  }
}

/** `createWhole` for a small file. An existing one gives the code `EEXIST`. */
export function writeDurably(path: string, data: string | Uint8Array): Promise<void> {
  return createWhole(path, false, (file) => file.writeFile(data));
}
