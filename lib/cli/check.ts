// `--check`: verifies the files that lists name.
import { kernels } from '../core/extend.js';
import { Chooser } from './choose.js';
import { flawOf, misplacedDigest } from './flaws.js';
import { type Job, type Outcome, readInto, Scheduler } from './scheduler.js';
import { type Input, inspect, isRereadable, MISSING } from './inputs.js';
import { isIgnored, type Line, parseLine } from './list-line.js';
import { readLines } from './list-reader.js';
import { locate, type Location } from './locate.js';
import type { Scheme } from './scheme.js';
import { readSidecar } from './sidecar.js';
import { type Lookalike, lookalikesOf } from './lookalikes.js';
import { type ByteString, STDIN } from './names.js';
import { Meter } from './meter.js';
import { Report } from './report.js';
import type { Settings } from './settings.js';

interface FileCheck extends Job, Location {
  readonly digest: string;
  /** Whether the line leaves its algorithm open, so that a mismatch may be a mix-up. */
  readonly isGuess: boolean;
  readonly alongside: readonly Lookalike[] | undefined;
}

/** A line that is not hashed. Without a refusal, its file is missing and may be. */
type Unhashed =
  (Location & { refusal?: string }) | { lineNumber: number; flaw: string | undefined };

/** What a line that is neither blank nor a comment asks for. */
type Entry = FileCheck | Unhashed;

/** The time must not tell how much of a forged tag was right. */
const isSameDigest = ({ options }: Scheme, a: string, b: string): boolean =>
  options.key === undefined ? a === b : kernels.equal(Buffer.from(a, 'hex'), Buffer.from(b, 'hex'));

class Checker {
  private readonly chooser: Chooser;
  private readonly meter: Meter;
  private readonly mayUseStdin: boolean;

  constructor(private readonly settings: Settings) {
    this.chooser = new Chooser(settings);
    this.mayUseStdin = !settings.names.includes(STDIN) && settings.flags.get('key-file') !== STDIN;
    const canSurvey = settings.names.every((list) => isRereadable(inspect(list)));
    this.meter = new Meter(!this.isSilent, canSurvey ? this.survey() : undefined);
  }

  private get isSilent(): boolean {
    return this.settings.flags.has('status');
  }

  private *survey(): Generator<Input> {
    try {
      for (const list of this.settings.names) {
        for (const entries of this.entriesOf(list))
          for (const entry of entries) if ('scheme' in entry) yield entry.input;
      }
    } catch {
      // The check itself reports a list that cannot be read.
    }
  }

  private toEntry(line: Line | undefined, text: ByteString, lineNumber: number): Entry {
    if (line === undefined) return { lineNumber, flaw: flawOf(text) };
    const choice = this.chooser.choose(line);
    // The first word of another format can pass for a digest.
    const isDoubtful = line.tag === undefined && (line.isBase64 || line.digest.length < 32);
    const cause = 'scheme' in choice || !isDoubtful ? undefined : misplacedDigest(text);
    if ('flaw' in choice) return { lineNumber, flaw: cause ?? choice.flaw };
    const { input, mode, note } = locate(line, this.mayUseStdin);
    if (input.name === STDIN && !this.mayUseStdin)
      return { lineNumber, flaw: 'standard input is already in use' };
    if (input.error === MISSING && this.settings.flags.has('ignore-missing'))
      return { input, mode, note };
    if ('refusal' in choice) return { input, mode, refusal: cause ?? choice.refusal };
    const { scheme } = choice;
    const isGuess = !this.isSilent && (line.tag === undefined || line.isAlone === true);
    // There will be no second pass over a stream.
    const alongside = isGuess && !isRereadable(input) ? lookalikesOf(scheme, false) : undefined;
    return { input, mode, note, scheme, digest: line.digest, isGuess, alongside };
  }

  private *entriesOf(list: ByteString): Generator<Entry[]> {
    const { algorithm, isLikeCksum } = this.settings;
    const sidecar = readSidecar(list, algorithm === undefined && !isLikeCksum);
    let lineNumber = 0;
    for (const lines of readLines(list)) {
      const entries = [];
      for (const text of lines) {
        lineNumber++;
        if (!isIgnored(text))
          entries.push(this.toEntry(sidecar ?? parseLine(text), text, lineNumber));
      }
      yield entries;
    }
  }

  private explain(check: FileCheck, outcome: Outcome, report: Report): void {
    const { input, scheme, digest } = check;
    const lookalikes = check.alongside ?? lookalikesOf(scheme, true);
    if (lookalikes.length === 0) return;
    let digests = outcome.alongside;
    try {
      if (check.alongside === undefined) digests = readInto(lookalikes, check, this.meter);
    } catch {
      // The line has failed already, and this was only to say why.
    }
    const found = lookalikes.find((_, i) => digests?.[i] === digest);
    if (found === undefined) return;
    report.note(
      input.name,
      `the listed digest is its ${found.name}, not its ${scheme.name}; ${found.advice}`,
    );
  }

  private judge(check: FileCheck, outcome: Outcome, report: Report): void {
    const { input, note, scheme, digest, isGuess } = check;
    if (outcome.digest === undefined) {
      report.unreadable(input.name, outcome.error, note);
    } else if (isSameDigest(scheme, outcome.digest, digest)) {
      report.matched(input.name);
    } else {
      report.mismatched(input.name, note);
      if (isGuess) this.explain(check, outcome, report);
    }
  }

  async check(list: ByteString): Promise<boolean> {
    const report = new Report(list, this.settings.flags);
    const scheduler = new Scheduler<FileCheck, Unhashed>(this.settings.threads, this.meter, {
      onJob: (check, outcome) => {
        this.judge(check, outcome, report);
      },
      onOther(entry) {
        if ('flaw' in entry) report.malformed(entry.lineNumber, entry.flaw);
        else if (entry.refusal === undefined) report.ignored(entry.input.name, entry.note);
        else report.mismatched(entry.input.name, entry.refusal);
      },
    });
    try {
      await scheduler.run(this.entriesOf(list), !isRereadable(inspect(list)));
    } catch (error) {
      report.listFailed(error);
    }
    return report.finish();
  }
}

/** Resolves to whether every list passed. */
export async function checkLists(settings: Settings): Promise<boolean> {
  const checker = new Checker(settings);
  let isSuccess = true;
  for (const list of settings.names) isSuccess = (await checker.check(list)) && isSuccess;
  return isSuccess;
}
