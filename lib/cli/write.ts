// The command's default work: writing a list.
import { type Job, Scheduler } from './scheduler.js';
import { Scheme } from './scheme.js';
import { type ByteString, escapeFully, escapeLeast, escapeLineEnds, printable } from './names.js';
import { print, printsToTerminal, warn, warnOfError } from './output.js';
import { Meter } from './meter.js';
import { DEFAULT_ALGORITHM, type Settings } from './settings.js';
import { inputsOf } from './walk.js';

const GROUP_SIZE = 1024;

function spell(name: ByteString, { format, ending, isLikeCksum }: Settings): ByteString {
  if (printsToTerminal() && printable(name) !== name) return escapeFully(name);
  if (ending === '\0') return name;
  return isLikeCksum ? escapeLineEnds(name) : escapeLeast(name, format === 'plain');
}

function lineFor({ input, scheme }: Job, hex: string, settings: Settings): ByteString {
  const { flags, format, mode, ending } = settings;
  if (format === 'raw') return Buffer.from(hex, 'hex').toString('latin1');
  const digest = flags.has('base64') ? Buffer.from(hex, 'hex').toString('base64') : hex;
  if (format === 'no-names') return digest + ending;
  const name = spell(input.name, settings);
  const line =
    format === 'tag' ? `${scheme.name} (${name}) = ${digest}` : `${digest} ${mode}${name}`;
  return `${name === input.name ? '' : '\\'}${line}${ending}`;
}

function* jobsOf({ names, isRecursive, mode }: Settings, scheme: Scheme): Generator<Job[]> {
  const inputs = inputsOf(names, isRecursive, (name, reason) => {
    warn(`${name}: skipped: ${reason}`);
  });
  const jobs = [];
  for (const input of inputs)
    if (jobs.push({ input, mode, scheme }) === GROUP_SIZE) yield jobs.splice(0);
  yield jobs;
}

/** Resolves to whether every input was read. */
export async function writeList(settings: Settings): Promise<boolean> {
  const { algorithm = DEFAULT_ALGORITHM, names, isRecursive, threads } = settings;
  let isSuccess = true;
  const scheduler = new Scheduler(threads, new Meter(true, inputsOf(names, isRecursive)), {
    onJob(job, { digest, error }) {
      if (digest === undefined) warnOfError(job.input.name, error);
      else print(lineFor(job, digest, settings));
      isSuccess &&= digest !== undefined;
    },
  });
  await scheduler.run(jobsOf(settings, new Scheme(algorithm, settings.options)));
  return isSuccess;
}
