// What `--check` says about one list, in the words of coreutils and sha3sum.
import type { Flags } from './arguments.js';
import { type ByteString, escapeFully, printable, STDIN } from './names.js';
import { print, printsToTerminal, warn, warnOfError } from './output.js';

/** All but the tab. Nothing reads results back, and a pipe often ends at a terminal. */
// eslint-disable-next-line no-control-regex
const CONTROLS = /[\0-\x08\n-\x1f\x7f]|\xc2[\x80-\x9f]/;

function shown(name: ByteString): ByteString {
  const isRisky = printable(name) !== name && (CONTROLS.test(name) || printsToTerminal());
  return isRisky ? `\\${escapeFully(name)}` : name;
}

export class Report {
  private readonly list: ByteString;
  private readonly counts = { malformed: 0, unreadable: 0, mismatched: 0, matched: 0, ignored: 0 };
  private firstFlaw: string | undefined;
  private isListBroken = false;

  constructor(
    list: ByteString,
    private readonly flags: Flags,
  ) {
    this.list = list === STDIN ? 'standard input' : list;
  }

  private result(name: ByteString, verdict: string, note?: ByteString): void {
    if (!this.flags.has('status')) print(`${shown(name)}: ${verdict}\n`);
    this.note(name, note);
  }

  note(name: ByteString, note: ByteString | undefined): void {
    if (note !== undefined && !this.flags.has('status')) warn(`${name}: ${note}`);
  }

  matched(name: ByteString): void {
    this.counts.matched++;
    if (!this.flags.has('quiet')) this.result(name, 'OK');
  }

  mismatched(name: ByteString, note: ByteString | undefined): void {
    this.counts.mismatched++;
    this.result(name, 'FAILED', note);
  }

  unreadable(name: ByteString, error: unknown, note: ByteString | undefined): void {
    this.counts.unreadable++;
    warnOfError(name, error);
    this.result(name, 'FAILED open or read', note);
  }

  /** The note tells of a file that may only seem to be missing. */
  ignored(name: ByteString, note: ByteString | undefined): void {
    this.counts.ignored++;
    this.note(name, note);
  }

  malformed(lineNumber: number, flaw: string | undefined): void {
    this.counts.malformed++;
    const cause = flaw === undefined ? undefined : `${lineNumber}: ${flaw}`;
    if (this.flags.has('warn') && !this.flags.has('status')) {
      warn(`${this.list}: ${lineNumber}: improperly formatted SHA3 checksum line`);
      this.note(this.list, cause);
    } else {
      this.firstFlaw ??= cause;
    }
  }

  listFailed(error: unknown): void {
    this.isListBroken = true;
    warnOfError(this.list, error);
  }

  private total(count: number, one: string, many: string, what: string): void {
    if (count > 0) this.note('WARNING', `${count} ${count === 1 ? one : many} ${what}`);
  }

  /** Prints the totals, and returns whether the list passed. */
  finish(): boolean {
    const { malformed, unreadable, mismatched, matched, ignored } = this.counts;
    if (unreadable + mismatched + matched + ignored === 0) {
      if (this.isListBroken) return false;
      this.note(this.list, this.firstFlaw);
      warn(`${this.list}: no properly formatted SHA3 checksum lines found`);
      return false;
    }
    this.total(malformed, 'line is', 'lines are', 'improperly formatted');
    this.total(unreadable, 'listed file', 'listed files', 'could not be read');
    this.total(mismatched, 'computed checksum', 'computed checksums', 'did NOT match');
    if (unreadable + mismatched + matched === 0) this.note(this.list, 'no file was verified');
    const isTooLoose = malformed > 0 && this.flags.has('strict');
    return matched > 0 && unreadable + mismatched === 0 && !isTooLoose && !this.isListBroken;
  }
}
