import { getSystemErrorMap } from 'node:util';

/** A command line that cannot be carried out. The message is a byte string. */
export class UsageError extends Error {}

/** The C library's words, which scripts know, where libuv's differ. */
const WORDINGS: Partial<Record<string, string>> = {
  EIO: 'Input/output error',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  ENAMETOOLONG: 'File name too long',
};

export const isOutOfDescriptors = (error: unknown): boolean =>
  /^E[MN]FILE$/.test((error as NodeJS.ErrnoException).code ?? '');

/** An error's cause, without the path that Node or the library adds to it. */
export function describe(error: unknown): string {
  const { code = '', errno, message } = error as NodeJS.ErrnoException;
  if (code === 'ERR_SHA3_FILE_CHANGED')
    return `Changed ${/' changed size [^']*$/.test(message) ? 'size ' : ''}while it was being read`;
  const words = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  return WORDINGS[code] ?? words?.replace(/^./, (first) => first.toUpperCase()) ?? message;
}
