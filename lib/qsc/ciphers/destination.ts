// A file that is written under a temporary name, and gets its own only when it is whole.
import { isUtf8 } from 'node:buffer';
import { type FileHandle, link, lstat, open, realpath, rename, rm } from 'node:fs/promises';
import { dirname, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Sha3Error, wrongValue } from '../../errors.js';
import { flushName, temporaryBeside } from '../../files/durable.js';
import { fileError, toPath } from '../../files/path.js';

/** What `link` gives on file systems that have no hard links, such as FAT. */
const NO_LINKS = ['EPERM', 'ENOTSUP', 'ENOSYS', 'EISDIR'];

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

export function toDestination(value: unknown): string {
  const path = toPath(value);
  if (Buffer.isBuffer(path) && !isUtf8(path)) throw wrongValue('destination must be valid UTF-8');
  const text =
    typeof path === 'string' || Buffer.isBuffer(path) ? String(path) : fileURLToPath(path);
  if (text === '') throw wrongValue('destination must not be empty');
  return text;
}

/** Fails before any work is done, where the rename at the end would fail or do harm. */
async function checkTarget(path: string, overwrite: boolean): Promise<void> {
  const existing = await lstat(path).catch((error: unknown) => {
    if (codeOf(error) !== 'ENOENT') throw error;
  });
  if (existing === undefined || (overwrite && existing.isFile())) return;
  const advice =
    existing.isFile() || (existing.isSymbolicLink() && !overwrite)
      ? 'Choose another path, or set overwrite: true.'
      : 'It is not a regular file, so it is never replaced.';
  throw new Sha3Error('EEXIST', `The destination '${path}' exists. ${advice}`);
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
    const target = overwrite ? await realpath(path).catch(() => path) : path;
    await checkTarget(target, overwrite);
    // A name of fixed length, since the destination's may be as long as a name can be.
    const temporary = temporaryBeside(`${dirname(target)}${sep}.csx`);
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
