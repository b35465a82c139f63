// Private files that are written under a temporary name, so that a crash leaves them whole or absent.
import { randomBytes } from 'node:crypto';
import { type FileHandle, link, lstat, open, realpath, rename, rm } from 'node:fs/promises';
import { dirname, sep } from 'node:path';
import { Sha3Error } from '../core/extend.js';
import { fileError } from '../node/extend.js';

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

/** What `link` gives on file systems that have no hard links, such as FAT. */
const NO_LINKS = ['EPERM', 'ENOTSUP', 'ENOSYS', 'EISDIR'];

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

/** Fails before any work is done, where the rename at the end would fail or do harm. */
async function checkTarget(path: string, overwrite: boolean): Promise<void> {
  const existing = await lstat(path).catch((error: unknown) => {
    // A path that ends in a separator can only name a folder.
    const namesFile = path !== '' && !path.endsWith('/') && !path.endsWith(sep);
    if (codeOf(error) !== 'ENOENT' || !namesFile) throw error;
  });
  if (existing === undefined || (overwrite && existing.isFile())) return;
  const advice =
    existing.isFile() || (existing.isSymbolicLink() && !overwrite)
      ? 'Choose another path, or remove it first.'
      : 'It is not a regular file, so it is never replaced.';
  throw new Sha3Error('EEXIST', `EEXIST: '${path}' exists. ${advice}`);
}

/** Fails if `path` has appeared in the meantime. */
async function nameWithoutReplacing(temporary: string, path: string): Promise<void> {
  try {
    await link(temporary, path);
  } catch (error) {
    if (!NO_LINKS.includes(codeOf(error))) throw error;
    await (await open(path, 'wx', 0o600)).close();
    await rename(temporary, path).catch(async (failure: unknown) => {
      await rm(path);
      throw failure;
    });
  }
}

/** Creates a file that only its owner can read. If `fill` throws, the folder is left as it was. */
export async function createWhole(
  path: string,
  overwrite: boolean,
  fill: (file: FileHandle) => Promise<void>,
): Promise<void> {
  try {
    // Renaming over a symbolic link would leave the file behind it out of date.
    const target = overwrite ? await realpath(path).catch(() => path) : path;
    await checkTarget(target, overwrite);
    // A name of fixed length, since the destination's may be as long as a name can be.
    const temporary = temporaryBeside(`${dirname(target)}${sep}.sha3`);
    const file = await open(temporary, 'wx', 0o600);
    try {
      await fill(file)
        .then(() => file.sync())
        .finally(() => file.close());
      await (overwrite ? rename : nameWithoutReplacing)(temporary, target);
    } finally {
      await rm(temporary, { force: true });
    }
    await flushName(target);
  } catch (error) {
    throw fileError(error, path);
  }
}

/** `createWhole` for a small file. Without `overwrite`, an existing one gives the code `EEXIST`. */
export function writeDurably(
  path: string,
  data: string | Uint8Array,
  { overwrite }: { overwrite: boolean },
): Promise<void> {
  return createWhole(path, overwrite, (file) => file.writeFile(data));
}
