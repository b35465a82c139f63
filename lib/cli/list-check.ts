// Verifies one list.
import { kernels } from '../core/extend.js';
import type { Flags } from './arguments.js';
import { folderOf, type ListFile } from './directory.js';
import type { Entries, Entry } from './entries.js';
import { isRereadable, MISSING } from './inputs.js';
import type { Line } from './list-line.js';
import { locate, type Location } from './locate.js';
import { lookalikesOf } from './lookalikes.js';
import { keepsBytes } from './modes.js';
import { type ByteString, STDIN } from './names.js';
import { Report } from './report.js';
import type { Run } from './run.js';
import type { Scheme } from './scheme.js';
import type { Outcome, Work } from './steps.js';
import type { ListedFiles } from './unlisted.js';

/** The time must not tell how much of a forged tag was right. */
const isSameDigest = ({ options }: Scheme, a: string, b: string): boolean =>
  options.key === undefined ? a === b : kernels.equal(Buffer.from(a, 'hex'), Buffer.from(b, 'hex'));

function quoted(name: ByteString): ByteString {
  if (/^[\w./:+@%,=\x80-\xff-]+$/.test(name)) return name;
  return process.platform === 'win32' ? `"${name}"` : `'${name.replaceAll("'", "'\\''")}'`;
}

export class ListCheck implements Work<Entry> {
  private readonly report: Report;
  private hasFoundAny = false;
  /** Whether a file that is missing here is beside the list. */
  private isAnyBeside = false;

  constructor(
    private readonly list: ListFile,
    private readonly flags: Flags,
    private readonly entries: Entries,
    private readonly run: Run,
    private readonly listed: ListedFiles | undefined,
  ) {
    this.report = new Report(list.name, flags);
  }

  private lookBesideList({ readings }: Line): void {
    if (this.hasFoundAny || this.isAnyBeside || this.list.path === STDIN) return;
    const folder = folderOf(this.list.path);
    const beside = readings.map(({ name, mode }) => ({ name: folder + name, mode }));
    this.isAnyBeside = isRereadable(locate({ readings: beside, mayMeanStdin: false }, false).input);
  }

  /** Says what the listed digest is instead. A file is read again for that. */
  private async explain(
    check: Location,
    line: Line,
    scheme: Scheme,
    alongside?: string[],
  ): Promise<void> {
    const { input, mode } = check;
    const lookalikes = lookalikesOf(scheme, alongside === undefined);
    if (lookalikes.length === 0) return;
    const digests = alongside ?? (await this.run.readInto(lookalikes, input, mode)).digests;
    const found = lookalikes.find((_, i) => digests?.[i] === line.digest);
    if (found === undefined) return;
    this.report.note(
      input.name,
      `the listed digest is its ${found.name}, not its ${scheme.name}; ${found.advice}`,
    );
  }

  /** @param hashed - What came of the entry's likely file and scheme, if those have been tried. */
  private async judge(entry: Entry, hashed?: Outcome): Promise<void> {
    const { report } = this;
    const meaning = this.entries.meaningOf(entry);
    if ('flaw' in meaning) {
      report.malformed(entry.lineNumber, meaning.flaw);
      return;
    }
    const { input, mode, note, line, scheme, refusal } = meaning;
    const { name } = input;
    this.listed?.add(name);
    if (input.error === MISSING) this.lookBesideList(line);
    else this.hasFoundAny = true;
    if (scheme === undefined) {
      if (refusal === undefined) report.ignored(name, note);
      else report.mismatched(name, refusal);
      return;
    }
    // Where the line leaves its algorithm open, a mismatch may be a mix-up.
    const isGuess = !this.flags.has('status') && (line.tag === undefined || line.isAlone === true);
    // There will be no second pass over a stream.
    const lookalikes = isGuess && !isRereadable(input) ? lookalikesOf(scheme, false) : undefined;
    const { digests, error } =
      hashed !== undefined && name === entry.name && scheme === entry.scheme && keepsBytes(mode)
        ? hashed
        : await this.run.readInto([scheme, ...(lookalikes ?? [])], input, mode);
    if (digests === undefined) {
      report.unreadable(name, error, note);
    } else if (isSameDigest(scheme, digests[0], line.digest)) {
      report.matched(name);
    } else {
      report.mismatched(name, note);
      if (isGuess) await this.explain(meaning, line, scheme, lookalikes && digests.slice(1));
    }
  }

  schemeOf({ scheme }: Entry): Scheme | undefined {
    return scheme;
  }

  onDigest(entry: Entry, digest: string, scheme: Scheme): Promise<void> | undefined {
    if (!isSameDigest(scheme, digest, entry.digest))
      return this.judge(entry, { digests: [digest] });
    this.hasFoundAny = true;
    this.listed?.add(entry.name);
    this.report.matched(entry.name);
    return undefined;
  }

  onOther(entry: Entry, error: unknown): Promise<void> {
    return this.judge(entry, error === undefined ? undefined : { error });
  }

  /** Resolves to whether the list passed. */
  async check(): Promise<boolean> {
    const { list, report } = this;
    try {
      await this.run.through(this.entries.of(list), this);
    } catch (error) {
      report.listFailed(error);
    }
    const isSuccess = report.finish();
    if (this.isAnyBeside && !this.hasFoundAny) {
      const folder = quoted(folderOf(list.name).replace(/(?<=[^:])\/$/, '') || '.');
      report.note(
        list.name,
        `none of its files was found; to check those beside it, use -C ${folder}`,
      );
    }
    return isSuccess;
  }
}
