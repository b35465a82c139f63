// `--directory`: the run moves there, and its lists are still read from where it began.
import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, UsageError } from './failure.js';
import { inspect } from './inputs.js';
import { type ByteString, fromText, STDIN, toBuffer, toPath, toText } from './names.js';

/** A list of checksums or of names. */
export interface ListFile {
  /** As it was given. */
  readonly name: ByteString;
  /** What opens it from the run's directory. */
  readonly path: ByteString;
}

const isWindows = process.platform === 'win32';

export const withLastSlash = (name: ByteString): ByteString =>
  name.endsWith('/') ? name : `${name}/`;

/** The part of a name up to and with its last slash, if it has one. */
export const folderOf = (name: ByteString): ByteString =>
  name.slice(0, Math.max(name.lastIndexOf('/'), isWindows ? name.lastIndexOf('\\') : -1) + 1);

/** The one spelling of a directory that all others lead to, with a last slash. */
export function realFolder(name: ByteString): ByteString | undefined {
  try {
    const real = realpathSync.native(toPath(name || '.'), 'latin1');
    return withLastSlash(isWindows ? real.replaceAll('\\', '/') : real);
  } catch {
    return undefined;
  }
}

export function requireDirectory(flag: string, name: ByteString): void {
  const { kind, error } = inspect(name === STDIN ? `./${name}` : name);
  if (kind === 'directory') return;
  const cause = error === undefined ? 'Not a directory' : fromText(describe(error));
  throw new UsageError(`--${flag} ${name}: ${cause}`);
}

function changeTo(directory: ByteString): void {
  if (isUtf8(toBuffer(directory))) {
    process.chdir(toText(directory));
    return;
  }
  // chdir takes only text. Such a name gets here only on Linux, through /proc.
  const descriptor = openSync(toBuffer(directory), 'r');
  process.chdir(`/proc/self/fd/${descriptor}`);
  closeSync(descriptor);
}

function absolute(name: ByteString): ByteString {
  if (name === STDIN || name === '' || (!isWindows && name.startsWith('/'))) return name;
  if (isWindows) return fromText(resolve(toText(name)));
  return (realFolder('.') ?? withLastSlash(fromText(process.cwd()))) + name;
}

/** Moves to `directory`, if there is one, and gives the way back to the lists. */
export function enter(directory: ByteString | undefined, lists: readonly ByteString[]): ListFile[] {
  if (directory === undefined) return lists.map((name) => ({ name, path: name }));
  requireDirectory('directory', directory);
  const files = lists.map((name) => ({ name, path: absolute(name) }));
  try {
    changeTo(directory);
  } catch (error) {
    throw new UsageError(`--directory ${directory}: ${fromText(describe(error))}`);
  }
  return files;
}
