// Walks directories.
import { type Dirent, readdirSync } from 'node:fs';
import { FilePolicy } from '../core/extend.js';
import { withLastSlash } from './directory.js';
import type { IsExcluded } from './exclusions.js';
import { isOutOfDescriptors } from './failure.js';
import { type Input, inspect } from './inputs.js';
import { type ByteString, isAscii, toPath } from './names.js';
import { OwnOutput } from './own-output.js';
import { CATCH_UP, type Steps } from './steps.js';

/** Told of each entry that a walk leaves out. */
export type OnSkip = (name: ByteString, reason: string) => void;

/** Entries whose names are byte strings. */
function entriesOf(directory: ByteString): Dirent[] {
  const path = toPath(directory);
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

/** Links below a directory are followed only to files. */
export class Walker {
  private readonly output = new OwnOutput();

  constructor(
    private readonly isExcluded: IsExcluded | undefined,
    private readonly onSkip?: OnSkip,
  ) {}

  private toInput(entry: Dirent, name: ByteString): Input | undefined {
    const { output, onSkip } = this;
    if (entry.isFile())
      return output.mayBeCalled(entry.name) && output.isAt(name) ? undefined : { name };
    const input = inspect(name);
    if (input.error !== undefined) return input;
    if (input.kind === 'file') return output.isAt(name) ? undefined : input;
    onSkip?.(name, input.kind === 'directory' ? 'a link to a directory' : 'not a regular file');
    return undefined;
  }

  /**
   * Adds to `found`, and yields all that it holds whenever that is enough. A directory that cannot be
   * read is an input with an error, whose name ends with a slash.
   */
  *addFilesUnder(argument: ByteString, found: Input[]): Steps<Input> {
    const root = withLastSlash(argument);
    // Not recursive, since each file would pass through a generator for each directory above it.
    const levels: { directory: ByteString; stack?: Dirent[]; isRetry?: true }[] = [
      { directory: root },
    ];
    for (let level = levels.at(-1); level !== undefined; level = levels.at(-1)) {
      try {
        level.stack ??= stackOf(level.directory);
      } catch (error) {
        if (isOutOfDescriptors(error) && level.isRetry === undefined) {
          level.isRetry = true;
          yield CATCH_UP;
          continue;
        }
        found.push({ name: level.directory, error });
      }
      const entry = level.stack?.pop();
      if (entry === undefined) {
        levels.pop();
        continue;
      }
      const name = level.directory + entry.name;
      if (this.isExcluded?.(name, root.length) === true) continue;
      if (entry.isDirectory()) {
        levels.push({ directory: name });
        continue;
      }
      const input = this.toInput(entry, name);
      if (input !== undefined && found.push(input) >= FilePolicy.groupSize) yield found.splice(0);
    }
  }

  *filesUnder(argument: ByteString): Steps<Input> {
    const found: Input[] = [];
    yield* this.addFilesUnder(argument, found);
    yield found;
  }
}
