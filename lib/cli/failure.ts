import { getSystemErrorMap } from 'node:util';

/** A command line that cannot be carried out. The message is a byte string. */
export class UsageError extends Error {}

/** Where libuv's words differ from the C library's, which scripts and people know. */
const WORDINGS: Partial<Record<string, string>> = {
  EIO: 'Input/output error',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  ENAMETOOLONG: 'File name too long',
};

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/** An error's cause, without the path that Node adds to a system error. */
export function describe(error: unknown): string {
  const { code = '', errno, message } = error as NodeJS.ErrnoException;
  const words = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  return WORDINGS[code] ?? words?.replace(/^./, (first) => first.toUpperCase()) ?? message;
}
