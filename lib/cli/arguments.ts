// Splits the command line into flags and names, as getopt_long does.
import { readFileSync } from 'node:fs';
import { UsageError } from './failure.js';
import { type ByteString, fromText, toText } from './names.js';

/** Each long flag with its letter, if it has one. */
const LETTERS = {
  '01': '0',
  algorithm: 'a',
  base64: '',
  binary: 'b',
  check: 'c',
  customization: '',
  debug: '',
  directory: 'C',
  exclude: '',
  'files-from': '',
  help: 'h',
  'ignore-missing': '',
  json: '',
  'key-file': '',
  length: 'l',
  list: '',
  'no-names': '',
  quiet: 'q',
  raw: '',
  recursive: 'r',
  status: 's',
  strict: '',
  tag: '',
  text: 't',
  threads: '',
  UNIVERSAL: 'U',
  unlisted: '',
  untagged: '',
  version: 'v',
  warn: 'w',
  zero: 'z',
};

export type Flag = keyof typeof LETTERS;
/** The flags that were given. One that takes no value has an empty one. */
export type Flags = ReadonlyMap<Flag, ByteString>;

export interface CommandLine {
  readonly flags: Flags;
  /** Every value of the flags that may be given several times. */
  readonly repeated: Record<(typeof REPEATABLE)[number], ByteString[]>;
  readonly names: ByteString[];
}

const FLAGS = Object.keys(LETTERS) as Flag[];
const REPEATABLE = ['exclude', 'files-from', 'unlisted'] as const;
const WITH_VALUE: Flag[] = [
  ...REPEATABLE,
  'algorithm',
  'customization',
  'directory',
  'key-file',
  'length',
  'threads',
];
/** Scripts have these from when no other flag began so. */
const ABBREVIATIONS = new Map<string, Flag>([
  ['b', 'binary'],
  ['d', 'debug'],
  ['u', 'untagged'],
  ['un', 'untagged'],
]);
/** Of two such flags, the last one counts. */
const OPPOSITES: Partial<Record<Flag, Flag>> = {
  binary: 'text',
  text: 'binary',
  tag: 'untagged',
  untagged: 'tag',
};

/** Node replaces bytes that are not UTF-8, but Linux still has them. */
export function commandLine(): ByteString[] {
  const args = process.argv.slice(2);
  if (args.some((arg) => arg.includes('\ufffd'))) {
    try {
      const raw = readFileSync('/proc/self/cmdline', 'latin1')
        .split('\0')
        .slice(-args.length - 1, -1);
      if (raw.length === args.length && raw.every((arg, i) => toText(arg) === args[i])) return raw;
    } catch {
      // There is no /proc here.
    }
  }
  return args.map(fromText);
}

function findLong(start: string): Flag {
  // As short for --key-file, `--key SECRET` would print the secret in a message.
  if ('key-'.startsWith(start) && start !== '')
    throw new UsageError('a key never goes on the command line; use --key-file');
  if (start === 'build-addon') throw new UsageError('--build-addon takes no other argument');
  const abbreviated = ABBREVIATIONS.get(start);
  if (abbreviated !== undefined) return abbreviated;
  const matches = FLAGS.filter((flag) => start !== '' && flag.startsWith(start));
  if (matches.length === 1) return matches[0];
  throw new UsageError(
    matches.length === 0
      ? `unrecognized option '--${start}'`
      : `option '--${start}' is ambiguous: --${matches.join(', --')}`,
  );
}

export function parseArguments(args: ByteString[]): CommandLine {
  const flags = new Map<Flag, ByteString>();
  const repeated: CommandLine['repeated'] = { exclude: [], 'files-from': [], unlisted: [] };
  const names = [];
  const rest = args.values();

  const set = (flag: Flag, attached: ByteString | undefined): void => {
    const takesValue = WITH_VALUE.includes(flag);
    if (!takesValue && attached !== undefined)
      throw new UsageError(`option '--${flag}' doesn't allow an argument`);
    const value = takesValue ? (attached ?? rest.next().value) : '';
    if (value === undefined) throw new UsageError(`option '--${flag}' requires an argument`);
    // In tar each counts for the names after it, and in git each starts from the one before.
    if (flag === 'directory' && flags.has(flag))
      throw new UsageError('--directory may be given only once');
    if (flag in repeated) repeated[flag as keyof typeof repeated].push(value);
    flags.delete(OPPOSITES[flag] ?? flag);
    flags.set(flag, value);
  };

  const setLetters = (letters: string): void => {
    for (let i = 0; i < letters.length; i++) {
      const flag = FLAGS.find((candidate) => LETTERS[candidate] === letters[i]);
      if (flag === undefined) throw new UsageError(`invalid option -- '${letters[i]}'`);
      if (WITH_VALUE.includes(flag)) {
        set(flag, letters.slice(i + 1) || undefined);
        return;
      }
      set(flag, undefined);
    }
  };

  for (const arg of rest) {
    if (arg === '--') {
      for (const name of rest) names.push(name);
    } else if (arg.startsWith('--')) {
      const [start] = arg.split('=', 1);
      set(findLong(start.slice(2)), start === arg ? undefined : arg.slice(start.length + 1));
    } else if (arg.startsWith('-') && arg !== '-') {
      setLetters(arg.slice(1));
    } else {
      names.push(arg);
    }
  }
  return { flags, repeated, names };
}
