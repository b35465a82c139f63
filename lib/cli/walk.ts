// Walks directories.
import { type Dirent, readdirSync } from 'node:fs';
import { type Input, inspect } from './inputs.js';
import { type ByteString, isAscii, STDIN, toBuffer } from './names.js';
import { OwnOutput } from './own-output.js';

/** Told of each entry that a walk leaves out. */
type OnSkip = (name: ByteString, reason: string) => void;

/** Entries whose names are byte strings. */
function entriesOf(directory: ByteString): Dirent[] {
  const path = toBuffer(directory);
  try {
    // A Buffer for each name would cost more than the rest of the walk.
    const entries = readdirSync(path, { withFileTypes: true });
    if (entries.every(({ name }) => isAscii(name))) return entries;
  } catch {
    // Where a file system gives no types, Node looks them up, and needs the names as Buffers.
  }
  // @types/node 20 does not know that the names are Buffers then.
  const entries = readdirSync(path, { encoding: 'buffer' as BufferEncoding, withFileTypes: true });
  for (const entry of entries) entry.name = (entry.name as unknown as Buffer).toString('latin1');
  return entries;
}

/** The last in order comes first. A directory ends with a slash, so whole paths come out sorted. */
function stackOf(directory: ByteString): Dirent[] {
  const entries = entriesOf(directory);
  for (const entry of entries) if (entry.isDirectory()) entry.name += '/';
  return entries.sort((a, b) => (a.name < b.name ? 1 : -1));
}

/** Not recursive, since each file would pass through a generator for each directory above it. */
function* filesUnder(root: ByteString, output: OwnOutput, onSkip?: OnSkip): Generator<Input> {
  const levels: { directory: ByteString; stack?: Dirent[] }[] = [{ directory: root }];
  for (let level = levels.at(-1); level !== undefined; level = levels.at(-1)) {
    try {
      level.stack ??= stackOf(level.directory);
    } catch (error) {
      yield { name: level.directory, error };
    }
    const entry = level.stack?.pop();
    if (entry === undefined) {
      levels.pop();
      continue;
    }
    const name = level.directory + entry.name;
    if (entry.isDirectory()) {
      levels.push({ directory: name });
    } else if (entry.isFile()) {
      if (!output.mayBeCalled(entry.name) || !output.isAt(name)) yield { name, kind: 'file' };
    } else {
      const input = inspect(name);
      if (input.error !== undefined) yield input;
      else if (input.kind === 'directory') onSkip?.(name, 'a link to a directory');
      else if (input.kind !== 'file') onSkip?.(name, 'not a regular file');
      else if (!output.isAt(name)) yield input;
    }
  }
}

/** The inputs that the arguments name. Links below a directory are followed only to files. */
export function* inputsOf(
  names: readonly ByteString[],
  isRecursive: boolean,
  onSkip?: OnSkip,
): Generator<Input> {
  let output: OwnOutput | undefined;
  for (const name of names) {
    const input = inspect(name);
    if (isRecursive && name !== STDIN && input.kind === 'directory')
      yield* filesUnder(
        name.endsWith('/') ? name : `${name}/`,
        (output ??= new OwnOutput()),
        onSkip,
      );
    else yield input;
  }
}
