// Takes a run's steps in order. Once there is enough to do, their files go to the library's pipeline.
import { availableParallelism } from 'node:os';
import { FilePolicy, Task } from '../core/extend.js';
import {
  FilePipeline,
  type HashedGroup,
  holdDescriptor,
  nextTurn,
  type SingleResult,
} from '../node/extend.js';
import { isOutOfDescriptors } from './failure.js';
import { BYTES_A_FILE, type Input, inspect, isRereadable, sizeOf } from './inputs.js';
import type { Meter } from './meter.js';
import type { Mode } from './modes.js';
import { fromPath, toPath } from './names.js';
import { flush } from './output.js';
import { readInto, type Sink } from './read.js';
import type { Scheme } from './scheme.js';

/** Asks for all earlier steps to be finished: the next may wait for their results, or need their descriptors. */
export const CATCH_UP = Symbol('catch up');

/** Steps, as many at a time as come together. */
export type Steps<Step> = Generator<readonly Step[] | typeof CATCH_UP, void, undefined>;

export function* eachOf<Step>(steps: Steps<Step>): Generator<Step> {
  for (const some of steps) if (some !== CATCH_UP) yield* some;
}

/** An input's digests as hex, or why it has none. */
export interface Outcome {
  readonly digests?: string[];
  readonly error?: unknown;
}

/** What to do with the steps. Each goes to one of the two handlers. */
export interface Work<Step> {
  /** Undefined unless the step's name is to be hashed just as it is, should it be a regular file. */
  schemeOf(step: Step): Scheme | undefined;
  onDigest(step: Step, digest: string, scheme: Scheme): Promise<void> | undefined;
  /** For a step that the pipeline did not take, or else failed on with `error`. */
  onOther(step: Step, error?: unknown): Promise<void>;
}

/** Steps whose files have been started, as a group for each scheme. */
interface Started<Step> {
  readonly steps: readonly Step[];
  readonly groups: ReadonlyMap<Scheme, Promise<HashedGroup>>;
}

/** Less than this is done before the threads have started. */
const LEAST_WORK_FOR_THREADS = 2 ** 22;
/** Steps from one read weigh this much at least, since a few long lines take as much memory. */
const LEAST_WEIGHT = 128;

/** Standard input and FIFOs are read in their turn, and a missing file may have another spelling. */
const isRegularFile = (path: unknown): boolean =>
  isRereadable(inspect(fromPath(path as string | Buffer)));

/** Hands out a group's results one after another. */
class Results {
  private readonly hex: string;
  private next = 0;

  constructor(
    private readonly scheme: Scheme,
    private readonly group: HashedGroup,
  ) {
    this.hex = group.digests.toString('hex');
  }

  handle<Step>(step: Step, work: Work<Step>): Promise<void> | undefined {
    const { scheme } = this;
    const index = this.next++;
    const width = 2 * scheme.setup.length;
    const single = this.group.readSingly.get(index);
    if (single !== undefined) return this.handleLater(step, work, single);
    return work.onDigest(step, this.hex.slice(index * width, (index + 1) * width), scheme);
  }

  private async handleLater<Step>(
    step: Step,
    work: Work<Step>,
    single: Promise<SingleResult>,
  ): Promise<void> {
    const { digest, error } = await single;
    if (digest === undefined) await work.onOther(step, error);
    else await work.onDigest(step, digest.toString('hex'), this.scheme);
  }
}

/** Goes on from `at` until a step has to be waited for. */
function handleReady<Step>(
  steps: readonly Step[],
  at: number,
  results: ReadonlyMap<Scheme | undefined, Results>,
  work: Work<Step>,
): { end: number; waiting: Promise<void> | undefined } {
  let waiting;
  while (waiting === undefined && at < steps.length) {
    const step = steps[at++];
    const own = results.get(work.schemeOf(step));
    waiting = own === undefined ? work.onOther(step) : own.handle(step, work);
  }
  return { end: at, waiting };
}

export class Run {
  private pipeline: Pick<FilePipeline<unknown>, 'idle' | 'isIdle'> | undefined;

  constructor(
    private readonly threads: number | undefined,
    private readonly meter: Meter,
  ) {}

  /** Reads an input here and now, for a step that was left. */
  async readInto(sinks: readonly Sink[], input: Input, mode: Mode): Promise<Outcome> {
    if (input.error !== undefined) return { error: input.error };
    for (;;) {
      const done = holdDescriptor();
      try {
        return { digests: readInto(sinks, input, mode, this.meter) };
      } catch (error) {
        if (!isOutOfDescriptors(error) || this.pipeline?.isIdle !== false) return { error };
      } finally {
        done();
      }
      await this.pipeline.idle();
    }
  }

  private newTask(): Task {
    const { threads, meter } = this;
    // The core leaves one thread of the pool free. The pool reads this when it is first used.
    process.env.UV_THREADPOOL_SIZE ??= String(Math.max(4, (threads ?? availableParallelism()) + 1));
    let reported = 0;
    const onProgress = (done: number): void => {
      meter.addBytes(done - reported);
      reported = done;
    };
    return new Task({ threads, onProgress });
  }

  private start<Step extends Input>(
    steps: readonly Step[],
    work: Work<Step>,
    pipeline: FilePipeline<Started<Step>>,
  ): void {
    const paths = new Map<Scheme, unknown[]>();
    for (const step of steps) {
      const scheme = work.schemeOf(step);
      if (scheme === undefined) continue;
      const path = toPath(step.name);
      if (paths.get(scheme)?.push(path) === undefined) paths.set(scheme, [path]);
    }
    const groups = new Map<Scheme, Promise<HashedGroup>>();
    let weight = steps.length;
    for (const [scheme, some] of paths) {
      groups.set(scheme, pipeline.hashGroup(scheme.setup, some));
      weight += some.length * (FilePolicy.weightOf(scheme.setup.length) - 1);
    }
    pipeline.ahead.push({ steps, groups }, Math.max(weight, LEAST_WEIGHT));
  }

  private async finish<Step>({ steps, groups }: Started<Step>, work: Work<Step>): Promise<void> {
    const results = new Map<Scheme | undefined, Results>();
    for (const [scheme, group] of groups) results.set(scheme, new Results(scheme, await group));
    for (let at = 0; at < steps.length;) {
      const { end, waiting } = handleReady(steps, at, results, work);
      this.meter.addFiles(end - at - (waiting === undefined ? 0 : 1));
      at = end;
      if (waiting === undefined) break;
      await waiting;
      this.meter.addFiles(1);
    }
  }

  private async onThreads<Step extends Input>(
    first: readonly Step[],
    rest: Steps<Step>,
    work: Work<Step>,
  ): Promise<void> {
    const task = this.newTask();
    const pipeline = (this.pipeline = new FilePipeline<Started<Step>>(task, isRegularFile));
    const { ahead } = pipeline;
    const startAll = async (steps: readonly Step[]): Promise<void> => {
      const taken = steps.find((step) => work.schemeOf(step) !== undefined);
      const length = (taken && work.schemeOf(taken))?.setup.length ?? 0;
      const groups = Math.ceil((steps.length * FilePolicy.weightOf(length)) / FilePolicy.groupSize);
      const size = Math.ceil(steps.length / groups);
      for (let at = 0; at < steps.length; at += size) {
        this.start(steps.slice(at, at + size), work, pipeline);
        await ahead.downTo(FilePolicy.mostAhead);
      }
      // Gathering names blocks, and the threads get their next jobs from the event loop.
      await new Promise<void>(nextTurn);
    };
    const fill = async (): Promise<void> => {
      await startAll(first);
      for (const steps of rest) {
        // It may just have had the last descriptor, for want of which a thread has failed.
        holdDescriptor()();
        if (steps === CATCH_UP) {
          await ahead.downTo(0);
          flush();
        } else {
          this.meter.announce(steps);
          await startAll(steps);
        }
      }
    };
    for await (const started of pipeline.run(fill)) await this.finish(started, work);
  }

  /** If `steps` fails, the earlier ones are still finished. */
  async through<Step extends Input>(steps: Steps<Step>, work: Work<Step>): Promise<void> {
    let workSoFar = 0;
    for (const some of steps) {
      if (some === CATCH_UP) {
        flush();
        continue;
      }
      this.meter.announce(some);
      const files = some.filter((step) => work.schemeOf(step) !== undefined);
      workSoFar += files.length * BYTES_A_FILE;
      for (let i = 0; i < files.length && workSoFar < LEAST_WORK_FOR_THREADS; i++)
        workSoFar += sizeOf(files[i].name);
      if (workSoFar >= LEAST_WORK_FOR_THREADS) {
        await this.onThreads(some, steps, work);
        return;
      }
      for (const step of some) {
        await work.onOther(step);
        this.meter.addFiles(1);
      }
    }
  }
}
