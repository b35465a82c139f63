import { Sha3Error } from '../core/extend.js';
import { codeOf, fileError } from '../node/extend.js';

export const seemsInUse = (error: unknown): boolean =>
  process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error) ?? '');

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
