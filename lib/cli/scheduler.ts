// Hashes inputs in order. Files go to the core's lanes and threads if there is enough to do, and
// everything else is read on the spot.
import { setImmediate } from 'node:timers';
import { chunksOf, isTerminal } from './descriptors.js';
import { Feed } from './feed.js';
import { BYTES_A_FILE, type Input, isRereadable, sizeOf } from './inputs.js';
import type { Scheme } from './scheme.js';
import { filterFor, keepsBytes, type Mode, TEXT_SAMPLE } from './modes.js';
import { STDIN } from './names.js';
import { flush } from './output.js';
import type { Meter } from './meter.js';

/** Hashes one input after another, and gives hex. */
export type Sink = Pick<Scheme, 'start' | 'append' | 'finish'>;

/** One input to hash. */
export interface Job {
  readonly input: Input;
  readonly mode: Mode;
  readonly scheme: Scheme;
  /** Other hashes to feed in the same pass. */
  readonly alongside?: readonly Sink[] | undefined;
}

/** A job's digests as hex, or why it has none. */
export type Outcome =
  | { digest: string; alongside?: string[]; error?: undefined }
  | { digest?: undefined; alongside?: undefined; error: unknown };

/** Less than this is done before the threads have started. */
const LEAST_GROUP_BYTES = 2 ** 22;
/** How far the threads may run ahead of a large file, to find others that share its lanes. */
const MOST_AHEAD = 2 ** 15;
/** A group counts as this many steps at least, since a few long lines take as much memory. */
const LEAST_GROUP = 128;

/** Reads an input with blocking calls, and gives each sink's digest. */
export function readInto(sinks: readonly Sink[], { input, mode }: Job, meter: Meter): string[] {
  const isStream = input.kind !== 'file';
  const isTyped = input.name === STDIN && isStream && isTerminal(0);
  // A stream may keep us waiting, perhaps for something that depends on the results so far.
  if (isStream) flush();
  const filter = filterFor(mode);
  for (const sink of sinks) sink.start();
  for (const chunk of chunksOf(input.name, mode === 'U' ? TEXT_SAMPLE : 1)) {
    const bytes = filter?.apply(chunk) ?? chunk;
    for (const sink of sinks) sink.append(bytes);
    if (!isTyped) meter.addBytes(chunk.length, isStream);
  }
  return sinks.map((sink) => sink.finish(filter?.rest));
}

function hashHere(job: Job, meter: Meter): Outcome {
  if (job.input.error !== undefined) return { error: job.input.error };
  try {
    const [digest, ...alongside] = readInto([job.scheme, ...(job.alongside ?? [])], job, meter);
    return { digest, alongside };
  } catch (error) {
    return { error };
  }
}

function isWorthThreads(jobs: readonly Job[]): boolean {
  let work = jobs.length * BYTES_A_FILE;
  for (let i = 0; i < jobs.length && work < LEAST_GROUP_BYTES; i++) work += sizeOf(jobs[i].input);
  return work >= LEAST_GROUP_BYTES;
}

/** Told of each step in order: a job with its outcome, or anything else without one. */
export interface Listener<J extends Job, Other> {
  onJob(job: J, outcome: Outcome): void;
  onOther?(step: Other): void;
}

const isJob = <J extends Job>(step: J | object): step is J => 'scheme' in step;

const suitsThreads = ({ input, mode }: Job): boolean => isRereadable(input) && keepsBytes(mode);

function* untilFailure<T>(values: Iterable<T>, failures: unknown[]): Generator<T> {
  try {
    yield* values;
  } catch (error) {
    failures.push(error);
  }
}

/** Starts files well ahead of the one whose result is due. */
export class Scheduler<J extends Job, Other extends object = never> {
  private readonly feeds = new Map<Scheme, Feed>();
  /** Groups of steps, each with the feeds that took its files. */
  private readonly started: { steps: readonly (J | Other)[]; feeds: Map<Scheme, Feed> }[] = [];
  private ahead = 0;

  constructor(
    private readonly threads: number | undefined,
    private readonly meter: Meter,
    private readonly listener: Listener<J, Other>,
  ) {}

  private start(steps: readonly (J | Other)[]): void {
    const groups = new Map<Scheme, Job[]>();
    for (const step of steps) {
      if (!isJob<J>(step)) continue;
      this.meter.announce(step.input);
      if (suitsThreads(step) && groups.get(step.scheme)?.push(step) === undefined)
        groups.set(step.scheme, [step]);
    }
    const feeds = new Map<Scheme, Feed>();
    for (const [scheme, jobs] of groups) {
      if (!this.feeds.has(scheme) && isWorthThreads(jobs))
        this.feeds.set(scheme, new Feed(scheme, this.threads, this.meter));
      const feed = this.feeds.get(scheme);
      feed?.add(jobs.map(({ input }) => input.name));
      if (feed !== undefined) feeds.set(scheme, feed);
    }
    this.started.push({ steps, feeds });
    this.ahead += Math.max(steps.length, LEAST_GROUP);
  }

  private async finishOldest(): Promise<void> {
    const [{ steps, feeds }] = this.started.splice(0, 1);
    for (const step of steps) {
      if (!isJob<J>(step)) {
        this.listener.onOther?.(step);
        continue;
      }
      const feed = suitsThreads(step) ? feeds.get(step.scheme) : undefined;
      const outcome = feed === undefined ? hashHere(step, this.meter) : (await feed.take()).value;
      this.meter.addFile();
      this.listener.onJob(step, outcome);
    }
    this.ahead -= Math.max(steps.length, LEAST_GROUP);
    for (const [scheme, feed] of feeds) {
      if (feed.owed > 0) continue;
      this.feeds.delete(scheme);
      await feed.close();
    }
  }

  /** @param mayWait - Whether the next group may be long in coming, or wait for our results. */
  async run(groups: Iterable<readonly (J | Other)[]>, mayWait = false): Promise<void> {
    // A list that breaks off still gets the results of its earlier lines.
    const failures: unknown[] = [];
    for (const steps of untilFailure(groups, failures)) {
      this.start(steps);
      const most = mayWait || this.feeds.size === 0 ? 0 : MOST_AHEAD;
      // Lets the threads begin before more names are gathered.
      if (this.ahead < most) await new Promise((resolve) => setImmediate(resolve));
      while (this.ahead > most) await this.finishOldest();
      if (mayWait) flush();
    }
    while (this.started.length > 0) await this.finishOldest();
    if (failures.length > 0) throw failures[0];
  }
}
