// Hashes batches of inputs. Files go to the core's lanes and threads if there is enough to do, and
// everything else is read on the spot.
import { availableParallelism } from 'node:os';
import { type AlgorithmName, hashFiles } from '../node/index.js';
import { chunksOf, isTerminal } from './descriptors.js';
import { type Input, isRereadable } from './inputs.js';
import type { Method } from './method.js';
import { filterFor, keepsBytes, type Mode, TEXT_SAMPLE } from './modes.js';
import { STDIN, toPath } from './names.js';
import { flush } from './output.js';
import type { Progress } from './progress.js';

/** One input to hash. */
export interface Job {
  readonly input: Input;
  readonly mode: Mode;
  readonly method: Method;
  /** A second method to feed in the same pass, for an input that cannot be read again. */
  readonly alongside?: Method | undefined;
}

/** A job's digests as hex, or why it has none. */
export type Outcome =
  | { digest: string; alongside?: string | undefined; error?: undefined }
  | { digest?: undefined; error: unknown };

type Results = AsyncIterator<Outcome, void>;

/** Less than this is done before the threads have started. */
const LEAST_GROUP_BYTES = 2 ** 22;
/** Opening a file takes about as long as hashing this many bytes. */
const BYTES_A_FILE = 8192;

function hashHere({ input, mode, method, alongside }: Job, progress: Progress): Outcome {
  const isStream = input.size === undefined;
  const isTyped = input.name === STDIN && isStream && isTerminal(0);
  // A stream may keep us waiting, perhaps for something that depends on the results so far.
  if (isStream) flush();
  const filter = filterFor(mode);
  try {
    method.start();
    alongside?.start();
    const least = mode === 'U' ? TEXT_SAMPLE : 1;
    for (const chunk of chunksOf(input.name, least)) {
      const bytes = filter?.apply(chunk) ?? chunk;
      method.append(bytes);
      alongside?.append(bytes);
      if (!isTyped) progress.addBytes(chunk.length, isStream);
    }
    return { digest: method.finish(filter?.rest), alongside: alongside?.finish(filter?.rest) };
  } catch (error) {
    return { error };
  }
}

async function* hashOnThreads(
  { algorithm, options }: Method,
  jobs: Job[],
  threads: number | undefined,
  progress: Progress,
): AsyncGenerator<Outcome, void> {
  // The core leaves one thread of the pool free. The pool reads this when it is first used.
  process.env.UV_THREADPOOL_SIZE ??= String(Math.max(4, (threads ?? availableParallelism()) + 1));
  let reported = 0;
  const onProgress = (done: number): void => {
    progress.addBytes(done - reported);
    reported = done;
  };
  const name = algorithm.name as AlgorithmName;
  const settings = { ...options, threads, onProgress, encoding: 'hex' } as const;
  // Given an array, hashFiles would look up the sizes again.
  yield* hashFiles(name, jobs.map(({ input }) => toPath(input.name)).values(), settings);
}

const totalSize = (jobs: Job[]): number =>
  jobs.reduce((sum, { input }) => sum + (input.size ?? 0) + BYTES_A_FILE, 0);

/** Jobs that are under way together. Take each job's outcome once, in their order. */
export class Batch {
  private readonly results = new Map<Job, Results>();

  constructor(
    jobs: readonly Job[],
    threads: number | undefined,
    private readonly progress: Progress,
  ) {
    const groups = new Map<Method, Job[]>();
    for (const job of jobs) {
      const { input, mode, method } = job;
      progress.announce(input);
      if (!isRereadable(input) || !keepsBytes(mode)) continue;
      if (groups.get(method)?.push(job) === undefined) groups.set(method, [job]);
    }
    for (const [method, group] of groups) {
      if (totalSize(group) < LEAST_GROUP_BYTES) continue;
      const results = hashOnThreads(method, group, threads, progress);
      for (const job of group) this.results.set(job, results);
    }
  }

  async outcomeOf(job: Job): Promise<Outcome> {
    const { error } = job.input;
    const results = this.results.get(job);
    let outcome: Outcome;
    if (error !== undefined) outcome = { error };
    else if (results === undefined) outcome = hashHere(job, this.progress);
    else outcome = (await results.next()).value as Outcome;
    this.progress.addFile();
    return outcome;
  }

  async close(): Promise<void> {
    for (const results of new Set(this.results.values())) await results.return?.();
  }
}
