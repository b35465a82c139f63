// Finds out what names stand for, and walks directories.
import { type Dirent, fstatSync, readdirSync, type Stats, statSync } from 'node:fs';
import { STDOUT } from './descriptors.js';
import { type ByteString, STDIN, toBuffer, toPath } from './names.js';

/** Something to hash. */
export interface Input {
  readonly name: ByteString;
  /** Only a regular file has one. */
  readonly size?: number | undefined;
  /** Why it cannot be read, where that is known already. */
  readonly error?: unknown;
}

/** Stands for every missing file, because making an error costs several times the `stat`. */
export const MISSING = new Error('No such file or directory');

/** The stats come apart, because a batch of inputs that kept them would burden the collector. */
function lookUp(name: ByteString): { input: Input; stats?: Stats } {
  try {
    const stats = name === STDIN ? fstatSync(0) : statSync(toPath(name), { throwIfNoEntry: false });
    if (stats === undefined) return { input: { name, error: MISSING } };
    return { input: { name, size: stats.isFile() ? stats.size : undefined }, stats };
  } catch (error) {
    return { input: { name, error } };
  }
}

export const inspect = (name: ByteString): Input => lookUp(name).input;

/** Whether it can be opened by name, and gives the same bytes each time. */
export const isRereadable = ({ name, size }: Input): boolean =>
  size !== undefined && name !== STDIN;

/** Told of each entry that a walk leaves out. */
type OnSkip = (name: ByteString, reason: string) => void;

const isSameFile = (a: Stats, b: Stats): boolean =>
  a.ino === b.ino && a.dev === b.dev && a.birthtimeMs === b.birthtimeMs;

/** A directory's name ends with a slash, which makes a walk's order that of the whole paths. */
function sortedEntries(directory: ByteString): ByteString[] {
  // @types/node 20 does not know that the names are Buffers then.
  const options = { encoding: 'buffer' as BufferEncoding, withFileTypes: true } as const;
  const nameOf = (entry: Dirent): string => (entry.name as unknown as Buffer).toString('latin1');
  return readdirSync(toBuffer(directory), options)
    .map((entry) => nameOf(entry) + (entry.isDirectory() ? '/' : ''))
    .sort();
}

function* filesUnder(directory: ByteString, output: Stats, onSkip?: OnSkip): Generator<Input> {
  let entries;
  try {
    entries = sortedEntries(directory);
  } catch (error) {
    yield { name: directory, error };
    return;
  }
  for (const entry of entries) {
    const name = directory + entry;
    if (entry.endsWith('/')) {
      yield* filesUnder(name, output, onSkip);
      continue;
    }
    const { input, stats } = lookUp(name);
    if (stats === undefined) yield input;
    else if (stats.isDirectory()) onSkip?.(name, 'a link to a directory');
    else if (!stats.isFile()) onSkip?.(name, 'not a regular file');
    // A list that named itself could never verify.
    else if (!isSameFile(stats, output)) yield input;
  }
}

/** The inputs that the arguments name. Links below a directory are followed only to files. */
export function* inputsOf(
  names: readonly ByteString[],
  isRecursive: boolean,
  onSkip?: OnSkip,
): Generator<Input> {
  for (const name of names) {
    const { input, stats } = lookUp(name);
    if (isRecursive && name !== STDIN && stats?.isDirectory() === true)
      yield* filesUnder(name.endsWith('/') ? name : `${name}/`, fstatSync(STDOUT), onSkip);
    else yield input;
  }
}
