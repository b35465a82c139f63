// `--check`: verifies the files that lists name.
import { kernels } from '../core/extend.js';
import { Chooser } from './choose.js';
import { Batch, type Job, type Outcome } from './hashing.js';
import { type Input, inspect, isRereadable, MISSING } from './inputs.js';
import { flawOf, isIgnored, parseLine } from './list-line.js';
import { readLines } from './list-reader.js';
import { locate, type Location } from './locate.js';
import { type Method, twinOf } from './method.js';
import { type ByteString, STDIN } from './names.js';
import { flush } from './output.js';
import { Progress } from './progress.js';
import { Report } from './report.js';
import type { Settings } from './settings.js';

interface FileCheck extends Job, Location {
  readonly digest: string;
  /** What to try if the digest does not match. */
  readonly twin: Method | undefined;
}

/** What a line that is neither blank nor a comment asks for. */
type Entry =
  FileCheck | (Location & { refusal: string }) | { lineNumber: number; flaw: string | undefined };

/** The time must not tell how much of a forged tag was right. */
const isSameDigest = (a: string, b: string): boolean =>
  kernels.equal(Buffer.from(a, 'hex'), Buffer.from(b, 'hex'));

class Checker {
  private readonly chooser: Chooser;
  private readonly progress: Progress;

  constructor(private readonly settings: Settings) {
    this.chooser = new Chooser(settings);
    const canSurvey = settings.names.every((list) => isRereadable(inspect(list)));
    this.progress = new Progress(!this.isSilent, canSurvey ? this.survey() : undefined);
  }

  private get isSilent(): boolean {
    return this.settings.flags.has('status');
  }

  private *survey(): Generator<Input> {
    try {
      for (const list of this.settings.names) {
        for (const entries of this.entriesOf(list))
          for (const entry of entries) if ('method' in entry) yield entry.input;
      }
    } catch {
      // The check itself reports a list that cannot be read.
    }
  }

  private twinFor(method: Method, digest: string): Method | undefined {
    const tag = this.isSilent ? undefined : twinOf(method.algorithm)?.name;
    const choice = tag === undefined ? undefined : this.chooser.choose({ tag, digest });
    return choice !== undefined && 'method' in choice ? choice.method : undefined;
  }

  private toEntry(text: ByteString, lineNumber: number, mayUseStdin: boolean): Entry {
    const line = parseLine(text);
    if (line === undefined) return { lineNumber, flaw: flawOf(text) };
    const choice = this.chooser.choose(line);
    if ('flaw' in choice) return { lineNumber, flaw: choice.flaw ?? flawOf(text) };
    const { input, mode, note } = locate(line, mayUseStdin);
    if (input.name === STDIN && !mayUseStdin)
      return { lineNumber, flaw: 'standard input is already in use' };
    if ('refusal' in choice) return { input, mode, refusal: choice.refusal };
    const { method } = choice;
    const { digest } = line;
    const twin = line.tag === undefined ? this.twinFor(method, digest) : undefined;
    const alongside = isRereadable(input) ? undefined : twin;
    return { input, mode, note, method, digest, twin, alongside };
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
    const batch = new Batch([job], this.settings.threads, this.progress);
    const { digest } = await batch.outcomeOf(job);
    await batch.close();
    return digest;
  }

  private async judge(check: FileCheck, outcome: Outcome, report: Report): Promise<void> {
    const { input, mode, note, method, digest, twin } = check;
    if (outcome.digest === undefined) {
      report.unreadable(input.name, outcome.error, note);
    } else if (isSameDigest(outcome.digest, digest)) {
      report.matched(input.name);
    } else {
      report.mismatched(input.name, note);
      if (twin === undefined) return;
      if ((outcome.alongside ?? (await this.rehash({ input, mode, method: twin }))) !== digest)
        return;
      const advice = `check it with -a ${twin.algorithm.name}`;
      report.note(
        input.name,
        `the listed digest is its ${twin.name}, not its ${method.name}; ${advice}`,
      );
    }
  }

  private async checkBatch(entries: Entry[], report: Report): Promise<void> {
    const { flags, threads } = this.settings;
    const checks = entries.filter((entry) => 'method' in entry);
    const batch = new Batch(checks, threads, this.progress);
    for (const entry of entries) {
      if ('flaw' in entry) {
        report.malformed(entry.lineNumber, entry.flaw);
      } else if (entry.input.error === MISSING && flags.has('ignore-missing')) {
        this.progress.addFile();
        report.ignored(entry.input.name, entry.note);
      } else if ('refusal' in entry) {
        report.mismatched(entry.input.name, entry.refusal);
      } else {
        await this.judge(entry, await batch.outcomeOf(entry), report);
      }
    }
    await batch.close();
  }

  async check(list: ByteString): Promise<boolean> {
    const report = new Report(list, this.settings.flags);
    const isStream = !isRereadable(inspect(list));
    try {
      for (const entries of this.entriesOf(list)) {
        await this.checkBatch(entries, report);
        if (isStream) flush();
      }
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
