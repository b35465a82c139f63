// Hashes batches of inputs. Large files go to the core's threads and lanes. Everything else is read
// on the spot, which for a small file costs less than its trips to a thread.
import { availableParallelism } from 'node:os';
import type { AlgorithmName } from '../algorithms/names.js';
import type { FileResult } from '../async/options.js';
import { hashFile, hashFiles } from '../functions.js';
import { chunksOf, isTerminal } from './descriptors.js';
import { type Input, isRereadable } from './inputs.js';
import type { Method } from './method.js';
import { filterFor, keepsBytes, type Mode, TEXT_SAMPLE } from './modes.js';
import { STDIN, toBuffer } from './names.js';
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

type Results = AsyncIterator<FileResult<Buffer, string> | Outcome, void>;

const LARGEST_SMALL_FILE = 2 ** 16;
/** A lone file has no other to share the lanes with, and must also repay loading the async code. */
const LARGEST_SMALL_LONE_FILE = 2 ** 24;

const buffer = Buffer.allocUnsafeSlow(2 ** 18);

function hashHere({ input, mode, method, alongside }: Job, progress: Progress): Outcome {
  const isStream = input.size === undefined;
  const isTyped = input.name === STDIN && isStream && isTerminal(0);
  // A stream may keep us waiting, perhaps for something that depends on the results so far.
  if (isStream) flush();
  const filter = filterFor(mode);
  try {
    method.start();
    alongside?.start();
    for (const chunk of chunksOf(input.name, buffer, mode === 'U' ? TEXT_SAMPLE : 1)) {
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
  paths: Buffer[],
  threads: number | undefined,
  progress: Progress,
): Results {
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
  if (paths.length > 1) yield* hashFiles(name, paths.values(), settings);
  else
    yield hashFile(name, paths[0], settings).then(
      (digest) => ({ digest }),
      (error: unknown) => ({ error }),
    );
}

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
      if (!isRereadable(input) || !keepsBytes(mode) || (input.size ?? 0) <= LARGEST_SMALL_FILE)
        continue;
      const group = groups.get(method) ?? [];
      groups.set(method, group);
      group.push(job);
    }
    for (const [method, group] of groups) {
      if (group.length === 1 && (group[0].input.size ?? 0) <= LARGEST_SMALL_LONE_FILE) continue;
      const paths = group.map(({ input }) => toBuffer(input.name));
      const results = hashOnThreads(method, paths, threads, progress);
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
