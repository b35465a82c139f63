// Asks for data and names to reach the disk. Each call gives false where that cannot be asked for.
import { type FileHandle, open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf } from '../node/extend.js';

/** From a file system that has no such call, and from Node's permission model, which may forbid it. */
const NO_FLUSH = ['EINVAL', 'ENOTSUP', 'ENOSYS', 'EBADF', 'EISDIR', 'ERR_ACCESS_DENIED'];
/** A folder may let us write to it, but not read it. */
const NO_OPEN = ['EACCES', 'EPERM', 'EISDIR', 'ERR_ACCESS_DENIED'];
/** Other ways to refuse a folder. A disk that has really failed refuses the file next. */
const NO_FOLDER_FLUSH = ['EACCES', 'EPERM', 'EROFS', 'ENOTTY'];

async function unless<T>(codes: string[], work: Promise<T>): Promise<T | false> {
  try {
    return await work;
  } catch (error) {
    if (codes.includes(codeOf(error) ?? '')) return false;
    throw error;
  }
}

export const flushFile = (file: FileHandle): Promise<boolean> =>
  unless(
    NO_FLUSH,
    file.sync().then(() => true),
  );

async function flushPath(path: string, flags: string): Promise<boolean> {
  const handle = await unless(NO_OPEN, open(path, flags));
  if (handle === false) return false;
  try {
    return await flushFile(handle);
  } catch (error) {
    if (NO_FOLDER_FLUSH.includes(codeOf(error) ?? '') && (await handle.stat()).isDirectory())
      return false;
    throw error;
  } finally {
    await handle.close();
  }
}

/** Makes it durable that `path` has its name, after it was created or renamed. */
export async function flushName(path: string): Promise<boolean> {
  // Where a folder cannot be flushed, as on Windows, the most that can be done is to flush the file.
  if (process.platform === 'win32') return flushPath(path, 'r+');
  return (await flushPath(dirname(path), 'r')) || flushPath(path, 'r');
}
