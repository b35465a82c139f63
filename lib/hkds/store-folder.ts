// Makes the folder of a counter store, whole or not at all.
import { lstat, mkdir, readdir, rm, rmdir, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { Sha3Error } from '../core/extend.js';
import { codeOf } from '../node/extend.js';
import { writeDurably } from '../storage/durable.js';
import { flushName } from '../storage/flush.js';
import { renamePatiently, temporaryBeside } from '../storage/temporary.js';

/** A counter that a power cut could set back would use keys twice. */
export async function flushOrRefuse(path: string, folder: string): Promise<void> {
  if (await flushName(path)) return;
  throw new Sha3Error(
    'ERR_SHA3_HKDS_STORE',
    `The counter store ${folder} cannot be flushed to the disk: its file system, or Node's permission model, does not allow fsync. Use another CounterStore.`,
  );
}

/** Gives whether there is an empty folder, and throws if there is anything else. */
async function isEmptyFolder(folder: string, cause?: unknown): Promise<boolean> {
  const existing = await lstat(folder).catch((error: unknown) => {
    if (codeOf(error) !== 'ENOENT') throw error;
  });
  if (existing === undefined) return false;
  const problem = 'exists already, and';
  if ((await readdir(folder).catch(() => [])).length > 0)
    throw new Sha3Error('EEXIST', `${folder} ${problem} a counter is never reset.`, { cause });
  if (existing.isDirectory()) return true;
  throw new Sha3Error('ENOTDIR', `ENOTDIR: '${folder}' ${problem} is not a folder.`, { cause });
}

/** Gives whether it took the place of an empty folder. */
async function moveIntoPlace(temporary: string, folder: string): Promise<boolean> {
  // Unlike POSIX, Windows renames a folder over a file, and not over an empty folder.
  const wasEmpty = await isEmptyFolder(folder);
  const mustClear = wasEmpty && process.platform === 'win32';
  try {
    if (mustClear) await rmdir(folder);
    await renamePatiently(temporary, folder); // fails if the folder holds anything
  } catch (error) {
    if (!(await isEmptyFolder(folder, error)) && mustClear) await mkdir(folder);
    throw error;
  }
  return wasEmpty;
}

export async function createFolder(folder: string, name: string, text: string): Promise<void> {
  const temporary = temporaryBeside(folder);
  await mkdir(temporary, { mode: 0o700 });
  let wasEmpty;
  try {
    // Its own error would name the temporary folder.
    await writeDurably(join(temporary, name), text).catch((error: unknown) => {
      throw error instanceof Sha3Error ? (error.cause ?? error) : error;
    });
    wasEmpty = await moveIntoPlace(temporary, folder);
  } finally {
    await rm(temporary, { recursive: true, force: true }).catch(() => {});
  }
  const file = join(folder, name);
  try {
    // The folder's name lies in its parent, which may be one that we can write to but not flush.
    if (process.platform !== 'win32') await flushName(folder);
    await flushOrRefuse(file, folder);
  } catch (error) {
    // By name, so that a counter which has advanced in the meantime stays.
    await unlink(file)
      .then(() => (wasEmpty ? undefined : rmdir(folder)))
      .catch(() => {});
    throw error;
  }
}
