// What `--check` says, in the words of coreutils and sha3sum.
import { codeOf } from '../node/extend.js';
import type { Flags } from './arguments.js';
import { MISSING } from './inputs.js';
import { jsonLine } from './json.js';
import { type ByteString, escapeFully, printable, STDIN } from './names.js';
import { print, printsToTerminal, warn, warnOfError } from './output.js';

/** Each status of `--json`, with its text. */
const VERDICTS = {
  ok: 'OK',
  mismatch: 'FAILED',
  missing: 'FAILED open or read',
  unreadable: 'FAILED open or read',
  unlisted: 'UNLISTED',
};

/** All but the tab. Nothing reads results back, and a pipe often ends at a terminal. */
// eslint-disable-next-line no-control-regex
const CONTROLS = /[\0-\x08\n-\x1f\x7f]|\xc2[\x80-\x9f]/;

function shown(name: ByteString): ByteString {
  const isRisky = CONTROLS.test(name) || (printsToTerminal() && printable(name) !== name);
  return isRisky ? `\\${escapeFully(name)}` : name;
}

const isMissing = (error: unknown): boolean =>
  error === MISSING || codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR';

/** Prints results and notes, as far as the flags want them. */
export class Printer {
  constructor(protected readonly flags: Flags) {}

  result(name: ByteString, status: keyof typeof VERDICTS, note?: ByteString): void {
    if (this.flags.has('status')) return;
    print(
      this.flags.has('json') ? jsonLine(name, { status }) : `${shown(name)}: ${VERDICTS[status]}\n`,
    );
    this.note(name, note);
  }

  note(name: ByteString, note: ByteString | undefined): void {
    if (note !== undefined && !this.flags.has('status')) warn(`${name}: ${note}`);
  }

  total(count: number, one: string, many: string, what: string): void {
    if (count > 0) this.note('WARNING', `${count} ${count === 1 ? one : many} ${what}`);
  }
}

/** The results of one list. */
export class Report extends Printer {
  private readonly list: ByteString;
  private readonly counts = { malformed: 0, unreadable: 0, mismatched: 0, matched: 0, ignored: 0 };
  private firstFlaw: string | undefined;
  private isListBroken = false;

  constructor(list: ByteString, flags: Flags) {
    super(flags);
    this.list = list === STDIN ? 'standard input' : list;
  }

  matched(name: ByteString): void {
    this.counts.matched++;
    if (!this.flags.has('quiet')) this.result(name, 'ok');
  }

  mismatched(name: ByteString, note: ByteString | undefined): void {
    this.counts.mismatched++;
    this.result(name, 'mismatch', note);
  }

  unreadable(name: ByteString, error: unknown, note: ByteString | undefined): void {
    this.counts.unreadable++;
    warnOfError(name, error);
    this.result(name, isMissing(error) ? 'missing' : 'unreadable', note);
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
