// The plan of a batch, which the blocking and the async calls both follow.
import { kernels } from '#platform';
import { NO_BYTES } from '../arguments.js';
import { absorb, digestInto } from '../async/absorb.js';
import { type Lanes, ownLanes } from '../async/lanes.js';
import { MostCost } from '../async/policy.js';
import type { Tally } from '../async/progress.js';
import { MemorySource } from '../async/source.js';
import type { Task } from '../async/task.js';
import { runWorkers } from '../async/workers.js';
import type { Engine } from '../engine.js';
import { MOST_STATES_A_CALL } from '../kernels.js';
import type { Batch } from './batch.js';
import { Packer, type Run } from './packer.js';

/** A part of the work that can be done in either way, a step at a time. */
interface Phase {
  readonly hasMore: boolean;
  stepNow(threads: number): void;
  /** Several of these may be under way at once. `tally` is told of each message that is done. */
  stepLater(task: Task, tally: Tally, lanes: Lanes): Promise<void>;
}

/** Short messages, in runs that are one call each. */
class Runs implements Phase {
  constructor(
    private readonly batch: Batch,
    private readonly packer: Packer,
  ) {}

  get hasMore(): boolean {
    return this.packer.hasMore;
  }

  private hashNow({ packing, data, bounds, output }: Run, threads: number): void {
    const { length } = this.batch.setup;
    (packing.kernels ?? kernels).hashMany(
      packing.start,
      data,
      bounds,
      output,
      length,
      false,
      threads,
    );
    // In place: a digest is written only after its message, the inner digest, has been read.
    if (packing.outer !== undefined)
      kernels.hashMany(packing.outer, output, length, output, length, false, threads);
  }

  /** The run is copied before this returns, so the packer may go on at once. */
  private async hashLater({ packing, data, bounds, output }: Run): Promise<void> {
    const { length } = this.batch.setup;
    const { holdsKeys } = this.packer;
    await (packing.kernels ?? kernels).hashManyAsync(
      packing.start,
      data,
      bounds,
      output,
      length,
      holdsKeys,
    );
    if (packing.outer !== undefined)
      await kernels.hashManyAsync(packing.outer, output, length, output, length, true);
  }

  stepNow(threads: number): void {
    this.hashNow(this.packer.nextRun() as Run, threads);
  }

  stepLater(task: Task, tally: Tally): Promise<void> {
    const { batch, packer } = this;
    return task.onPool(async () => {
      const leftOverBefore = batch.leftOver.length;
      const run = packer.nextRun();
      if (run === undefined) return;
      const count =
        run.output.length / batch.setup.length - (batch.leftOver.length - leftOverBefore);
      const isTiny =
        run.data.length + count * packer.overhead <=
        batch.setup.initial.sliceSize * MostCost.runWithoutThread;
      if (isTiny) this.hashNow(run, 1);
      const job = isTiny ? undefined : this.hashLater(run);
      packer.release();
      await job;
      tally(count);
    });
  }
}

/** The other messages, with an engine each. Those that can, advance side by side on the lanes. */
class Engines implements Phase {
  private next = 0;

  /** @param indices - Which messages, if not all. */
  constructor(
    private readonly batch: Batch,
    private readonly indices: readonly number[] | undefined,
  ) {}

  get hasMore(): boolean {
    return this.next < (this.indices?.length ?? this.batch.messages.count);
  }

  private take(): number {
    return this.indices === undefined ? this.next++ : this.indices[this.next++];
  }

  stepNow(threads: number): void {
    const { batch } = this;
    const indices: number[] = [];
    while (this.hasMore && indices.length < MOST_STATES_A_CALL) indices.push(this.take());
    const messages = indices.map((index) => batch.elementsAt(index));
    const engines: Engine[] = [];
    try {
      for (const index of indices) {
        const engine = batch.engineAt(index);
        engines.push((threads > 1 ? engine.withThreads?.(threads) : undefined) ?? engine);
      }
      const states: Uint8Array[] = [];
      const inputs: Uint8Array[] = [];
      engines.forEach((engine, i) => {
        if (engine.laneState === undefined) {
          for (const element of messages[i]) engine.absorb(element);
        } else {
          states.push(engine.laneState);
          inputs.push(messages[i][0]);
        }
      });
      kernels.absorbMany(states, inputs, threads);
      engines.forEach((engine, i) => {
        engine.digest(NO_BYTES, batch.outputFor(indices[i], 1));
      });
    } finally {
      for (const engine of engines) engine.wipe();
    }
  }

  async stepLater(task: Task, tally: Tally, lanes: Lanes): Promise<void> {
    const index = this.take();
    const sources = this.batch.elementsAt(index).map((element) => new MemorySource(element));
    const engine = this.batch.engineAt(index);
    try {
      await absorb(sources, { engines: [engine], others: [], tally: () => {} }, { task, lanes });
      await digestInto(engine, this.batch.outputFor(index, 1), task);
    } finally {
      engine.wipe();
    }
    tally(1);
  }
}

/** The runs come first: they find what is left over, and write a stand-in for each such digest. */
function phasesOf(batch: Batch, packer: Packer): [Phase, Phase] {
  return [new Runs(batch, packer), new Engines(batch, packer.canPack ? batch.leftOver : undefined)];
}

export function hashBatch(batch: Batch, threads: number): void {
  const packer = new Packer(batch, Infinity);
  try {
    for (const phase of phasesOf(batch, packer)) while (phase.hasMore) phase.stepNow(threads);
  } finally {
    packer.release();
  }
}

/** @param budget - Roughly the most bytes that a job stands for. */
export async function hashBatchLater(
  batch: Batch,
  task: Task,
  budget: number,
  tally: Tally,
): Promise<void> {
  const packer = new Packer(batch, budget);
  const [runs, engines] = phasesOf(batch, packer);
  const { lanes, width } = ownLanes(task);
  const run = (phase: Phase, workers: number): Promise<void> =>
    runWorkers(
      workers,
      task,
      () => phase.hasMore,
      () => phase.stepLater(task, tally, lanes),
    );
  try {
    await run(runs, task.threads);
    await run(engines, width);
  } finally {
    packer.release();
  }
}
