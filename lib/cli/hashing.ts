// Hashes batches of inputs. Large files go to the core's threads. Everything else is read on the
// spot, which for a small file costs less than its trips to a thread.
import { availableParallelism } from 'node:os';
import type { AlgorithmName } from '../algorithms/names.js';
import { hashFile, hashFiles, hashMany } from '../functions.js';
import { chunksOf, isTerminal, readWhole } from './descriptors.js';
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

type Results = AsyncIterator<Outcome, void> | Iterator<Outcome, void>;

const LARGEST_SMALL_FILE = 2 ** 16;
/** Less than this is done before the code for lanes and threads has loaded. */
const LEAST_GROUP_BYTES = 2 ** 22;
const SMALL_FILES_A_CALL = 64;
const LONGEST_DIGEST_OF_SMALL_FILES = 2 ** 10;
/** The core keeps up to 1,024 results waiting, so longer digests are made one at a time. */
const LONGEST_DIGEST_SIDE_BY_SIDE = 2 ** 16;

const buffer = Buffer.allocUnsafeSlow(2 ** 18);
/** Shared by all batches, since each call is done with it before its first result. */
let smallFiles: Buffer | undefined;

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
    for (const chunk of chunksOf(input.name, buffer, least, input.size)) {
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

function* hashOnLanes(
  { algorithm, options }: Method,
  jobs: Job[],
  progress: Progress,
): Generator<Outcome, void> {
  const room = (smallFiles ??= Buffer.allocUnsafeSlow(
    SMALL_FILES_A_CALL * (LARGEST_SMALL_FILE + 1),
  ));
  for (let first = 0; first < jobs.length; first += SMALL_FILES_A_CALL) {
    const group = jobs.slice(first, first + SMALL_FILES_A_CALL);
    const offsets = [0];
    let end = 0;
    const wasRead = group.map(({ input: { name, size = 0 } }) => {
      const isWhole = readWhole(name, size, room, end);
      offsets.push(isWhole ? (end += size) : end);
      return isWhole;
    });
    const name = algorithm.name as AlgorithmName;
    const digests = hashMany(name, { data: room, offsets }, { ...options, encoding: 'hex' });
    progress.addBytes(end);
    for (let i = 0; i < group.length; i++)
      yield wasRead[i] ? { digest: digests[i] } : hashHere(group[i], progress);
  }
}

async function* hashOnThreads(
  { algorithm, options, digestLength }: Method,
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
  const paths = jobs.map(({ input }) => toBuffer(input.name));
  if (paths.length > 1 && digestLength <= LONGEST_DIGEST_SIDE_BY_SIDE) {
    // Given an array, hashFiles would look up the sizes again.
    yield* hashFiles(name, paths.values(), settings);
    return;
  }
  for (const path of paths) {
    reported = 0;
    yield hashFile(name, path, settings).then(
      (digest) => ({ digest }),
      (error: unknown) => ({ error }),
    );
  }
}

const totalSize = (jobs: Job[]): number =>
  jobs.reduce((sum, { input }) => sum + (input.size ?? 0), 0);

/** Jobs that are under way together. Take each job's outcome once, in their order. */
export class Batch {
  private readonly results = new Map<Job, Results>();

  constructor(
    jobs: readonly Job[],
    threads: number | undefined,
    private readonly progress: Progress,
  ) {
    const groups = new Map<Method, { small: Job[]; large: Job[] }>();
    for (const job of jobs) {
      const { input, mode, method } = job;
      progress.announce(input);
      if (!isRereadable(input) || !keepsBytes(mode)) continue;
      const group = groups.get(method) ?? { small: [], large: [] };
      groups.set(method, group);
      group[(input.size ?? 0) > LARGEST_SMALL_FILE ? 'large' : 'small'].push(job);
    }
    for (const [method, { small, large }] of groups) {
      this.share(large, hashOnThreads(method, large, threads, progress));
      if (
        method.algorithm.takesTuple !== true &&
        method.digestLength <= LONGEST_DIGEST_OF_SMALL_FILES
      )
        this.share(small, hashOnLanes(method, small, progress));
    }
  }

  /** The results are a generator, which does nothing unless it is used. */
  private share(jobs: Job[], results: Results): void {
    if (totalSize(jobs) >= LEAST_GROUP_BYTES)
      for (const job of jobs) this.results.set(job, results);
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
