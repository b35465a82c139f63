// Recognises the file that standard output goes to: a list that named itself could never verify.
import { type BigIntStats, fstatSync, readlinkSync, statSync } from 'node:fs';
import { STDOUT } from './descriptors.js';
import { type ByteString, isAscii, toPath } from './names.js';

/** Inode numbers can pass 2^53, where neighbours are equal as doubles. */
const EXACT = { bigint: true } as const;
const TRAITS = ['size', 'mtimeNs', 'birthtimeNs'] as const;

export class OwnOutput {
  private readonly stats = fstatSync(STDOUT, EXACT);
  private readonly isFile = this.stats.isFile();
  /** The last part of its only name, in lower case for file systems that ignore case. */
  private readonly onlyName = this.findOnlyName();

  private findOnlyName(): string | undefined {
    if (process.platform !== 'linux' || !this.isFile || this.stats.nlink !== 1n) return undefined;
    try {
      const path = readlinkSync(`/proc/self/fd/${STDOUT}`, 'latin1');
      const name = path.slice(path.lastIndexOf('/') + 1);
      return isAscii(name) && this.isAt(path) ? name.toLowerCase() : undefined;
    } catch {
      return undefined;
    }
  }

  /** False, with no system call, for most entries of a directory that are regular files. */
  mayBeCalled(entry: ByteString): boolean {
    return this.isFile && (this.onlyName === undefined || entry.toLowerCase() === this.onlyName);
  }

  isAt(name: ByteString): boolean {
    if (!this.isFile) return false;
    let other: BigIntStats;
    try {
      other = statSync(toPath(name), EXACT);
    } catch {
      // Hashing it reports the cause.
      return false;
    }
    if (other.ino !== this.stats.ino || other.dev !== this.stats.dev) return false;
    // Some file systems give many files one number. The rest is read again, since we write to it.
    const now = fstatSync(STDOUT, EXACT);
    return TRAITS.every((trait) => other[trait] === now[trait]);
  }
}
