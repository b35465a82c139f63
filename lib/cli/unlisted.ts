// `--unlisted`: the files under a directory that no list names.
import { lstatSync } from 'node:fs';
import { folderOf, type ListFile, realFolder } from './directory.js';
import { identityOf } from './identity.js';
import { type ByteString, STDIN, toBuffer, toExactText } from './names.js';

/** What a file system may ignore when it looks a name up. */
const folded = (entry: ByteString): string => toExactText(entry).normalize().toLowerCase();

/** A slice would keep the whole of its list in memory. */
const copyOf = (slice: ByteString): ByteString => toBuffer(slice).toString('latin1');

/** The listed entries of one directory. */
class Entries {
  private readonly exact = new Set<ByteString>();
  private byFolded: Map<string, ByteString> | undefined;

  add(entry: ByteString): void {
    this.exact.add(copyOf(entry));
  }

  has(folder: ByteString, entry: ByteString): boolean {
    if (this.exact.has(entry)) return true;
    this.byFolded ??= new Map(Array.from(this.exact, (listed) => [folded(listed), listed]));
    const listed = this.byFolded.get(folded(entry));
    if (listed === undefined) return false;
    const identity = identityOf(folder + entry, lstatSync);
    return identity !== undefined && identity === identityOf(folder + listed, lstatSync);
  }
}

/** The files that lists have named, however they spelled the way there. */
export class ListedFiles {
  private readonly bySpelling = new Map<ByteString, Entries>();
  private readonly byRealPath = new Map<ByteString, Entries>();
  private readonly lists = new Set<string | undefined>();

  private entriesOf(folder: ByteString): Entries {
    let entries = this.bySpelling.get(folder);
    if (entries === undefined) {
      const real = realFolder(folder) ?? folder;
      entries = this.byRealPath.get(real) ?? new Entries();
      this.byRealPath.set(real, entries);
      this.bySpelling.set(copyOf(folder), entries);
    }
    return entries;
  }

  add(name: ByteString): void {
    const folder = folderOf(name);
    if (name !== STDIN) this.entriesOf(folder).add(name.slice(folder.length));
  }

  /** A list goes by what it is, since it may have come through a link or as standard input. */
  addList({ path }: ListFile): void {
    const identity = identityOf(path === STDIN ? 0 : path);
    if (identity !== undefined) this.lists.add(identity);
  }

  has(name: ByteString): boolean {
    const folder = folderOf(name);
    return (
      this.entriesOf(folder).has(folder, name.slice(folder.length)) ||
      this.lists.has(identityOf(name))
    );
  }
}
