// Takes a run's steps in order. Once there is enough to do, their files go to the library's pipeline.
import { availableParallelism } from 'node:os';
import { FilePolicy, Task } from '../core/extend.js';
import { FilePipeline, holdDescriptor, nextTurn } from '../node/extend.js';
import { isOutOfDescriptors } from './failure.js';
import { BYTES_A_FILE, type Input, inspect, isRereadable, sizeOf } from './inputs.js';
import type { Meter } from './meter.js';
import type { Mode } from './modes.js';
import { fromPath } from './names.js';
import { flush } from './output.js';
import { readInto, type Sink } from './read.js';
import { partsOf, StepGroup } from './step-group.js';
import { CATCH_UP, type Outcome, type Steps, type Work } from './steps.js';

/** Less than this is done before the threads have started. */
const LEAST_WORK_FOR_THREADS = 2 ** 22;

/** Standard input and FIFOs are read in their turn, and a missing file may have another spelling. */
const isRegularFile = (path: unknown): boolean =>
  isRereadable(inspect(fromPath(path as string | Buffer)));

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

  private async onThreads<Step extends Input>(
    first: readonly Step[],
    rest: Steps<Step>,
    work: Work<Step>,
  ): Promise<void> {
    const task = this.newTask();
    const pipeline = (this.pipeline = new FilePipeline<StepGroup<Step>>(task, isRegularFile));
    const { ahead } = pipeline;
    const startAll = async (steps: readonly Step[]): Promise<void> => {
      for (const part of partsOf(steps, work)) {
        const group = new StepGroup(part, work, pipeline);
        ahead.push(group, group.weight);
        await ahead.downTo(FilePolicy.mostAhead);
      }
      // Gathering names blocks, and the threads get their next jobs from the event loop.
      await new Promise<void>(nextTurn);
    };
    const fill = async (): Promise<void> => {
      await startAll(first);
      for (const steps of rest) {
        // Getting them may have taken the last descriptor for a moment. Whoever missed it may try again.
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
    for await (const group of pipeline.run(fill)) await group.finish(this.meter);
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
        this.meter.addFile();
      }
    }
  }
}
