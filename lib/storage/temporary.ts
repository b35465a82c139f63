// Temporary names: making them, giving them up, and keeping them out of errors.
import { randomBytes } from 'node:crypto';
import { rename } from 'node:fs/promises';
import { dirname, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Sha3Error } from '../core/extend.js';
import { codeOf, fileError } from '../node/extend.js';

const RETRY_PAUSES_MS = [10, 40, 150, 400];

/**
 * An unused name in the same folder as `path`, and so on the same file system. Its length is fixed,
 * since that of `path` may be as long as a name can be.
 */
export const temporaryBeside = (path: string): string =>
  `${dirname(path)}${sep}.sha3.${randomBytes(6).toString('hex')}.tmp`;

const seemsInUse = (error: unknown): boolean =>
  process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error) ?? '');

/** Windows refuses while another program has a file open, as a virus scanner has a new one. */
export async function renamePatiently(from: string, to: string): Promise<void> {
  for (const pause of RETRY_PAUSES_MS) {
    try {
      await rename(from, to);
      return;
    } catch (error) {
      if (!seemsInUse(error)) throw error;
    }
    await sleep(pause);
  }
  await rename(from, to);
}

/** As `fileError`, but names the user's `path` in place of any temporary one. */
export function storageError(error: unknown, path: string): unknown {
  if (error instanceof Sha3Error) return error;
  const { code = '', errno, syscall, message } = Object(error) as NodeJS.ErrnoException;
  if (code === 'ERR_ACCESS_DENIED') {
    const advice = 'Give --allow-fs-read and --allow-fs-write for its whole folder.';
    const text = `Node's permission model does not allow writing '${path}'. ${advice}`;
    return Object.assign(new Sha3Error(code, text, { cause: error }), { path });
  }
  if (syscall === undefined) return fileError(error, path);
  const isInUse = syscall === 'rename' && seemsInUse(error);
  const hint = isInUse ? '. It is open in this or another program, or it is read-only.' : '';
  const text = `${message.split(" '", 1)[0]} '${path}'${hint}`;
  return Object.assign(new Sha3Error(code, text, { cause: error }), { errno, syscall, path });
}
