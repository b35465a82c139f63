// Recognises the file that standard output goes to: a list that named itself could never verify.
import { fstatSync, readlinkSync } from 'node:fs';
import { STDOUT } from './descriptors.js';
import { identityOf } from './identity.js';
import { type ByteString, isAscii } from './names.js';

export class OwnOutput {
  private readonly stats = fstatSync(STDOUT);
  private readonly isFile = this.stats.isFile();
  /** The last part of its only name, in lower case for file systems that ignore case. */
  private readonly onlyName = this.findOnlyName();

  private findOnlyName(): string | undefined {
    if (process.platform !== 'linux' || !this.isFile || this.stats.nlink !== 1) return undefined;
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
    // Its own is read each time, since we write to it.
    return this.isFile && identityOf(name) === identityOf(STDOUT);
  }
}
