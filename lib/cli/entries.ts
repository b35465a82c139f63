// Turns the lines of a checksum list into what they ask for.
import { Chooser } from './choose.js';
import type { ListFile } from './directory.js';
import { flawOf, misplacedDigest } from './flaws.js';
import { inspect, isRereadable, MISSING } from './inputs.js';
import { isIgnored, type Line, parseLine, skimLine } from './list-line.js';
import { readLines } from './list-reader.js';
import { locate, type Location, mayBeRespelled } from './locate.js';
import { keepsBytes } from './modes.js';
import { type ByteString, STDIN } from './names.js';
import type { Scheme } from './scheme.js';
import type { Settings } from './settings.js';
import { readSidecar } from './sidecar.js';
import { CATCH_UP, type Steps } from './steps.js';

/** A line that is neither blank nor a comment, with its most likely meaning. */
export interface Entry {
  readonly text: ByteString;
  readonly lineNumber: number;
  /** The line that it stands for, if it is a digest alone. */
  readonly sidecar: Line | undefined;
  readonly name: ByteString;
  readonly digest: string;
  /** Set if that file is to be hashed just as it is. */
  readonly scheme: Scheme | undefined;
}

/** All that a line means. With neither a scheme nor a refusal, its file is missing and may be. */
export type Meaning =
  { flaw: string | undefined } | (Location & { line: Line; scheme?: Scheme; refusal?: string });

export class Entries {
  private readonly chooser: Chooser;

  constructor(
    private readonly settings: Settings,
    private readonly mayUseStdin: boolean,
  ) {
    this.chooser = new Chooser(settings);
  }

  private schemeFor(line: Pick<Line, 'tag' | 'digest'>): Scheme | undefined {
    const choice = this.chooser.choose(line);
    return 'scheme' in choice ? choice.scheme : undefined;
  }

  /** Makes no system call for an ordinary name. Unless the file then matches, `meaningOf` looks closer. */
  private toEntry(text: ByteString, lineNumber: number, sidecar: Line | undefined): Entry {
    const usual = sidecar === undefined ? skimLine(text) : undefined;
    let scheme = usual === undefined || usual.name === STDIN ? undefined : this.schemeFor(usual);
    if (usual !== undefined && scheme !== undefined)
      return { text, lineNumber, sidecar, name: usual.name, digest: usual.digest, scheme };
    const line = sidecar ?? parseLine(text);
    if (line === undefined) return { text, lineNumber, sidecar, name: '', digest: '', scheme };
    const [first] = line.readings;
    const { input, mode } = mayBeRespelled(first.name)
      ? locate(line, this.mayUseStdin)
      : { input: first, mode: first.mode };
    if (keepsBytes(mode) && input.name !== STDIN) scheme = this.schemeFor(line);
    return { text, lineNumber, sidecar, name: input.name, digest: line.digest, scheme };
  }

  *of(list: ListFile): Steps<Entry> {
    const { algorithm, isLikeCksum, directory } = this.settings;
    const takesTag = algorithm === undefined && !isLikeCksum;
    const sidecar = readSidecar(list, directory !== undefined, takesTag);
    const isStream = !isRereadable(inspect(list.path));
    let lineNumber = 0;
    for (const lines of readLines(list.path)) {
      const entries = [];
      for (const text of lines) {
        lineNumber++;
        if (!isIgnored(text)) entries.push(this.toEntry(text, lineNumber, sidecar));
      }
      yield entries;
      if (isStream) yield CATCH_UP;
    }
  }

  meaningOf({ sidecar, text }: Entry): Meaning {
    const line = sidecar ?? parseLine(text);
    if (line === undefined) return { flaw: flawOf(text) };
    const choice = this.chooser.choose(line);
    // The first word of another format can pass for a digest.
    const isDoubtful = line.tag === undefined && (line.isBase64 || line.digest.length < 32);
    const cause = 'scheme' in choice || !isDoubtful ? undefined : misplacedDigest(text);
    if ('flaw' in choice) return { flaw: cause ?? choice.flaw };
    const { input, mode, note } = locate(line, this.mayUseStdin);
    if (input.name === STDIN && !this.mayUseStdin)
      return { flaw: 'standard input is already in use' };
    if (input.error === MISSING && this.settings.flags.has('ignore-missing'))
      return { line, input, mode, note };
    if ('refusal' in choice) return { line, input, mode, refusal: cause ?? choice.refusal };
    return { line, input, mode, note, scheme: choice.scheme };
  }
}
