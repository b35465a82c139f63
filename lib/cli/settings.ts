// Checks the flags against one another, and turns them into what a run needs.
import { type Algorithm, table } from '../core/extend.js';
import type { CommandLine, Flag, Flags } from './arguments.js';
import { chunksOf } from './descriptors.js';
import { type IsExcluded, readExclusions } from './exclusions.js';
import { describe, UsageError } from './failure.js';
import { type SchemeOptions, misfit, PERL_ALGORITHMS } from './scheme.js';
import type { Mode } from './modes.js';
import { requireNameList } from './name-list.js';
import { type ByteString, fromText, STDIN, toBuffer, toText } from './names.js';
import { printsToTerminal } from './output.js';

/** A checked command line. */
export interface Settings {
  readonly flags: Flags;
  readonly names: readonly ByteString[];
  /** The lists of `--files-from`, whose names come after those. */
  readonly nameLists: readonly ByteString[];
  readonly directory: ByteString | undefined;
  /** The directories of `--unlisted`. */
  readonly audited: readonly ByteString[];
  readonly isExcluded: IsExcluded | undefined;
  /** Whether `-a sha3` asks for the ways of GNU `cksum`. */
  readonly isLikeCksum: boolean;
  /** Undefined where each line of a list is to tell. */
  readonly algorithm: Algorithm | undefined;
  readonly options: SchemeOptions;
  readonly mode: Mode;
  readonly format: 'plain' | (typeof FORMATS)[number];
  readonly ending: '\n' | '\0';
  readonly isRecursive: boolean;
  readonly threads: number | undefined;
}

const MODES = new Map<Flag, Mode>([
  ['text', ' '],
  ['binary', '*'],
  ['UNIVERSAL', 'U'],
  ['01', '^'],
]);
const FORMATS = ['tag', 'no-names', 'raw', 'json'] as const;
const ONLY_CHECKING: Flag[] = ['ignore-missing', 'quiet', 'status', 'strict', 'warn', 'unlisted'];
const ONLY_WRITING: Flag[] = [...MODES.keys(), 'tag', 'no-names', 'raw', 'zero', 'recursive'];
/** A tagged line has no place for a mode. */
const UNTAGGED_MODES: Flag[] = ['text', 'UNIVERSAL', '01'];
/** At most one flag of each group. */
const EXCLUSIVE: (readonly Flag[])[] = [
  [...MODES.keys()],
  FORMATS,
  ['tag', ...UNTAGGED_MODES],
  ['raw', 'zero'],
  ['json', 'zero'],
  ['raw', 'base64'],
];

export const DEFAULT_ALGORITHM = table.find('sha3-256');

const LONGEST_DIGEST = 2 ** 27;
const LONGEST_KEY = 2 ** 20;
/** libuv's limit, less the thread that the core leaves free. */
const MOST_THREADS = 1023;

function checkCombination(flags: Flags): void {
  const isChecking = flags.has('check');
  const stray = (isChecking ? ONLY_WRITING : ONLY_CHECKING).find((flag) => flags.has(flag));
  if (stray !== undefined) {
    const meaning = isChecking ? 'meaningless' : 'meaningful only';
    throw new UsageError(`the --${stray} option is ${meaning} when verifying checksums`);
  }
  for (const group of EXCLUSIVE) {
    const given = group.filter((flag) => flags.has(flag));
    if (given.length > 1) throw new UsageError(`--${given[0]} cannot be used with --${given[1]}`);
  }
  if (flags.has('exclude') && !flags.has('recursive') && !flags.has('unlisted'))
    throw new UsageError('--exclude needs --recursive or --unlisted');
  if (flags.has('raw') && printsToTerminal())
    throw new UsageError('--raw writes bytes, not text; send them to a file or a pipe');
}

/** Turns the flags of `cksum -a sha3`, which counts bits and writes tags, into our own. */
function fromCksum(given: Flags): Flags {
  const flags = new Map(given);
  const bits = flags.get('length')?.replace(/^\+?0*(?=\d)/, '');
  flags.delete('length');
  flags.delete('algorithm');
  if (bits !== undefined && !/^(224|256|384|512)$/.test(bits))
    throw new UsageError(`with -a sha3, --length must be 224, 256, 384 or 512 bits, not '${bits}'`);
  if (flags.has('check')) return flags;
  if (bits === undefined) throw new UsageError('-a sha3 needs --length 224, 256, 384 or 512');
  flags.set('algorithm', `sha3-${bits}`);
  if (flags.has('raw')) {
    flags.delete('tag');
    flags.delete('zero');
  } else if (!flags.has('untagged') && !flags.has('no-names') && !flags.has('json')) {
    const mode = UNTAGGED_MODES.find((flag) => flags.has(flag));
    if (mode !== undefined) throw new UsageError(`with -a sha3, --${mode} needs --untagged`);
    flags.set('tag', '');
  }
  return flags;
}

function readCount(flags: Flags, flag: Flag, most: number): number | undefined {
  const value = flags.get(flag);
  if (value === undefined) return undefined;
  if (/^\d+$/.test(value) && Number(value) >= 1 && Number(value) <= most) return Number(value);
  throw new UsageError(`--${flag} must be a whole number from 1 to ${most}, not '${value}'`);
}

function readAlgorithm(name: ByteString): Algorithm {
  try {
    return table.find(PERL_ALGORITHMS.get(name)?.name ?? toText(name));
  } catch (error) {
    throw new UsageError(fromText(describe(error).replace('getHashes()', '--list')));
  }
}

function readKey(name: ByteString): Buffer {
  const pieces = [];
  let length = 0;
  try {
    for (const chunk of chunksOf(name)) {
      pieces.push(Buffer.from(chunk));
      length += chunk.length;
      if (length > LONGEST_KEY) throw new Error('a key may have 1 MiB at most');
    }
    if (length === 0) throw new Error('the file is empty');
  } catch (error) {
    throw new UsageError(`--key-file ${name}: ${describe(error)}`);
  }
  return Buffer.concat(pieces);
}

function readOptions(flags: Flags, names: readonly ByteString[]): SchemeOptions {
  const options: SchemeOptions = {};
  const length = readCount(flags, 'length', LONGEST_DIGEST);
  if (length !== undefined) options.length = length;
  const customization = flags.get('customization');
  if (customization !== undefined) options.customization = toBuffer(customization);
  const keyFile = flags.get('key-file');
  if (keyFile === STDIN && names.includes(STDIN))
    throw new UsageError('standard input cannot give both the key and the data');
  if (keyFile !== undefined) options.key = readKey(keyFile);
  return options;
}

export function readSettings({ flags: typed, repeated, names: given }: CommandLine): Settings {
  const isLikeCksum = typed.get('algorithm')?.toLowerCase() === 'sha3';
  const flags = isLikeCksum ? fromCksum(typed) : typed;
  checkCombination(flags);
  const isChecking = flags.has('check');
  const nameLists = repeated['files-from'];
  const names = given.length + nameLists.length > 0 ? given : [STDIN];
  if (nameLists.includes(STDIN) && [...names, flags.get('key-file')].includes(STDIN))
    throw new UsageError('standard input cannot give both the names and anything else');
  nameLists.forEach(requireNameList);
  const name = flags.get('algorithm');
  const algorithm = name === undefined ? undefined : readAlgorithm(name);
  const options = readOptions(flags, names);

  const perlLength = PERL_ALGORITHMS.get(name ?? '')?.length;
  if (!isChecking && perlLength !== undefined && algorithm?.options.includes('length') === true)
    options.length ??= perlLength;
  // Without -a, a list's own lines say which algorithms the options must fit.
  const problem =
    isChecking && algorithm === undefined && !isLikeCksum
      ? undefined
      : misfit(algorithm ?? DEFAULT_ALGORITHM, options);
  if (problem !== undefined) throw new UsageError(problem);

  return {
    flags,
    names,
    nameLists,
    directory: flags.get('directory'),
    audited: repeated.unlisted,
    isExcluded: readExclusions(repeated.exclude),
    isLikeCksum,
    algorithm,
    options,
    mode: [...MODES].find(([flag]) => flags.has(flag))?.[1] ?? ' ',
    format: FORMATS.find((flag) => flags.has(flag)) ?? 'plain',
    ending: flags.has('zero') ? '\0' : '\n',
    isRecursive: flags.has('recursive'),
    threads: readCount(flags, 'threads', MOST_THREADS),
  };
}
