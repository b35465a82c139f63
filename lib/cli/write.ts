// The command's default work: writing a list.
import { FilePolicy } from '../core/extend.js';
import { enter, type ListFile } from './directory.js';
import { describe } from './failure.js';
import { type Input, inspect, isRereadable } from './inputs.js';
import { jsonLine } from './json.js';
import { Meter } from './meter.js';
import { keepsBytes } from './modes.js';
import { namesIn } from './name-list.js';
import {
  type ByteString,
  escapeFully,
  escapeLeast,
  escapeLineEnds,
  printable,
  STDIN,
} from './names.js';
import { print, printsToTerminal, warnOfError, warnOfSkip } from './output.js';
import { Run } from './run.js';
import { Scheme } from './scheme.js';
import { DEFAULT_ALGORITHM, type Settings } from './settings.js';
import { CATCH_UP, eachOf, type Outcome, type Steps } from './steps.js';
import { type OnSkip, Walker } from './walk.js';
import { expandArguments } from './windows.js';

function spell(name: ByteString, { format, ending, isLikeCksum }: Settings): ByteString {
  if (printsToTerminal() && printable(name) !== name) return escapeFully(name);
  if (ending === '\0') return name;
  return isLikeCksum ? escapeLineEnds(name) : escapeLeast(name, format === 'plain');
}

function lineFor(given: ByteString, scheme: Scheme, hex: string, settings: Settings): ByteString {
  const { flags, format, mode, ending } = settings;
  if (format === 'raw') return Buffer.from(hex, 'hex').toString('latin1');
  const digest = flags.has('base64') ? Buffer.from(hex, 'hex').toString('base64') : hex;
  if (format === 'no-names') return digest + ending;
  if (format === 'json') return jsonLine(given, { algorithm: scheme.algorithm.name, digest });
  const name = spell(given, settings);
  const line =
    format === 'tag' ? `${scheme.name} (${name}) = ${digest}` : `${digest} ${mode}${name}`;
  return `${name === given ? '' : '\\'}${line}${ending}`;
}

function* inputsOf(settings: Settings, lists: readonly ListFile[], onSkip?: OnSkip): Steps<Input> {
  let walker: Walker | undefined;
  function* named(names: readonly ByteString[]): Steps<Input> {
    const found: Input[] = [];
    for (const name of names) {
      if (settings.isRecursive && name !== STDIN && inspect(name).kind === 'directory')
        yield* (walker ??= new Walker(settings.isExcluded, onSkip)).addFilesUnder(name, found);
      else if (found.push({ name }) >= FilePolicy.groupSize) yield found.splice(0);
    }
    yield found;
  }
  yield* named(expandArguments(settings.names));
  for (const list of lists) {
    const isStream = !isRereadable(inspect(list.path));
    yield CATCH_UP;
    for (const names of namesIn(list)) {
      yield* named(names);
      if (isStream) yield CATCH_UP;
    }
  }
}

/** Resolves to whether every input was read. */
export async function writeList(settings: Settings): Promise<boolean> {
  const { algorithm = DEFAULT_ALGORITHM, format, mode } = settings;
  const lists = enter(settings.directory, settings.nameLists);
  const scheme = new Scheme(algorithm, settings.options);
  const canSurvey = lists.every(({ path }) => isRereadable(inspect(path)));
  const meter = new Meter(true, canSurvey ? eachOf(inputsOf(settings, lists)) : undefined);
  const run = new Run(settings.threads, meter);
  let isSuccess = true;
  const onDigest = ({ name }: Input, digest: string): undefined => {
    print(lineFor(name, scheme, digest, settings));
  };
  await run.through(inputsOf(settings, lists, warnOfSkip), {
    schemeOf: ({ name, error }) =>
      keepsBytes(mode) && name !== STDIN && error === undefined ? scheme : undefined,
    onDigest,
    async onOther(step, failure = step.error) {
      const { digests, error }: Outcome =
        failure === undefined
          ? await run.readInto([scheme], inspect(step.name), mode)
          : { error: failure };
      if (digests !== undefined) {
        onDigest(step, digests[0]);
        return;
      }
      isSuccess = false;
      warnOfError(step.name, error);
      if (format === 'json') print(jsonLine(step.name, { error: describe(error) }));
    },
  });
  return isSuccess;
}
