// The command's default work: writing a list.
import { Batch, type Job } from './hashing.js';
import { type Input, inputsOf } from './inputs.js';
import { Method } from './method.js';
import { type ByteString, escapeFully, escapeLeast, printable } from './names.js';
import { print, printsToTerminal, warn, warnOfError } from './output.js';
import { Progress } from './progress.js';
import { DEFAULT_ALGORITHM, type Settings } from './settings.js';

const BATCH_SIZE = 1024;

function spell(name: ByteString, { format, ending }: Settings): ByteString {
  if (printsToTerminal() && printable(name) !== name) return escapeFully(name);
  return ending === '\0' ? name : escapeLeast(name, format === 'plain');
}

function lineFor({ input, method }: Job, digest: string, settings: Settings): ByteString {
  const { format, mode, ending } = settings;
  if (format === 'raw') return Buffer.from(digest, 'hex').toString('latin1');
  if (format === 'no-names') return digest + ending;
  const name = spell(input.name, settings);
  const line =
    format === 'tag' ? `${method.name} (${name}) = ${digest}` : `${digest} ${mode}${name}`;
  return `${name === input.name ? '' : '\\'}${line}${ending}`;
}

function* inBatches(inputs: Iterable<Input>): Generator<Input[]> {
  const batch = [];
  for (const input of inputs) if (batch.push(input) === BATCH_SIZE) yield batch.splice(0);
  yield batch;
}

/** Resolves to whether every input was read. */
export async function writeList(settings: Settings): Promise<boolean> {
  const { algorithm = DEFAULT_ALGORITHM, names, isRecursive, mode, threads } = settings;
  const method = new Method(algorithm, settings.options);
  const progress = new Progress(true, inputsOf(names, isRecursive));
  const inputs = inputsOf(names, isRecursive, (name, reason) => {
    warn(`${name}: skipped: ${reason}`);
  });
  let isSuccess = true;
  for (const group of inBatches(inputs)) {
    const jobs = group.map((input) => ({ input, mode, method }));
    const batch = new Batch(jobs, threads, progress);
    for (const job of jobs) {
      const { digest, error } = await batch.outcomeOf(job);
      if (digest === undefined) warnOfError(job.input.name, error);
      else print(lineFor(job, digest, settings));
      isSuccess &&= digest !== undefined;
    }
    await batch.close();
  }
  return isSuccess;
}
