// `--check`: verifies the files that lists name.
import { kernels } from '../core/extend.js';
import { Chooser } from './choose.js';
import { type Job, type Outcome, Scheduler } from './scheduler.js';
import { type Input, inspect, isRereadable, MISSING } from './inputs.js';
import { flawOf, isIgnored, parseLine } from './list-line.js';
import { readLines } from './list-reader.js';
import { locate, type Location } from './locate.js';
import { type Scheme, twinOf } from './scheme.js';
import { type ByteString, STDIN } from './names.js';
import { Meter } from './meter.js';
import { Report } from './report.js';
import type { Settings } from './settings.js';

interface FileCheck extends Job, Location {
  readonly digest: string;
  readonly isTagged: boolean;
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

  constructor(private readonly settings: Settings) {
    this.chooser = new Chooser(settings);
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

  private twinFor(scheme: Scheme, digest: string): Scheme | undefined {
    const tag = this.isSilent ? undefined : twinOf(scheme.algorithm)?.name;
    const choice = tag === undefined ? undefined : this.chooser.choose({ tag, digest });
    return choice !== undefined && 'scheme' in choice ? choice.scheme : undefined;
  }

  private toEntry(text: ByteString, lineNumber: number, mayUseStdin: boolean): Entry {
    const line = parseLine(text);
    if (line === undefined) return { lineNumber, flaw: flawOf(text) };
    const choice = this.chooser.choose(line);
    if ('flaw' in choice) return { lineNumber, flaw: choice.flaw ?? flawOf(text) };
    const { input, mode, note } = locate(line, mayUseStdin);
    if (input.name === STDIN && !mayUseStdin)
      return { lineNumber, flaw: 'standard input is already in use' };
    if (input.error === MISSING && this.settings.flags.has('ignore-missing'))
      return { input, mode, note };
    if ('refusal' in choice) return { input, mode, refusal: choice.refusal };
    const { scheme } = choice;
    const { digest } = line;
    const isTagged = line.tag !== undefined;
    const alongside = isTagged || isRereadable(input) ? undefined : this.twinFor(scheme, digest);
    return { input, mode, note, scheme, digest, isTagged, alongside };
  }

  private *entriesOf(list: ByteString): Generator<Entry[]> {
    const { names, flags } = this.settings;
    const mayUseStdin = !names.includes(STDIN) && flags.get('key-file') !== STDIN;
    let lineNumber = 0;
    for (const lines of readLines(list)) {
      const entries = [];
      for (const text of lines) {
        lineNumber++;
        if (!isIgnored(text)) entries.push(this.toEntry(text, lineNumber, mayUseStdin));
      }
      yield entries;
    }
  }

  private async rehash(job: Job): Promise<string | undefined> {
    let digest;
    const onJob = (_: Job, outcome: Outcome): undefined => void (digest = outcome.digest);
    await new Scheduler(this.settings.threads, this.meter, { onJob }).run([[job]]);
    return digest;
  }

  private async explain(check: FileCheck, outcome: Outcome, report: Report): Promise<void> {
    const { input, mode, scheme, digest } = check;
    const twin = this.twinFor(scheme, digest);
    if (twin === undefined || outcome.digest === undefined) return;
    if ((outcome.alongside ?? (await this.rehash({ input, mode, scheme: twin }))) !== digest)
      return;
    const advice = `check it with -a ${twin.algorithm.name}`;
    report.note(
      input.name,
      `the listed digest is its ${twin.name}, not its ${scheme.name}; ${advice}`,
    );
  }

  private judge(check: FileCheck, outcome: Outcome, report: Report): Promise<void> | undefined {
    const { input, note, scheme, digest, isTagged } = check;
    if (outcome.digest === undefined) {
      report.unreadable(input.name, outcome.error, note);
    } else if (isSameDigest(scheme, outcome.digest, digest)) {
      report.matched(input.name);
    } else {
      report.mismatched(input.name, note);
      if (!isTagged) return this.explain(check, outcome, report);
    }
    return undefined;
  }

  async check(list: ByteString): Promise<boolean> {
    const report = new Report(list, this.settings.flags);
    const scheduler = new Scheduler<FileCheck, Unhashed>(this.settings.threads, this.meter, {
      onJob: (check, outcome) => this.judge(check, outcome, report),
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
