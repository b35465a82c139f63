// Steps whose files are with the library's pipeline, as one group for each scheme.
import { FilePolicy } from '../core/extend.js';
import type { FilePipeline, HashedGroup, SingleResult } from '../node/extend.js';
import type { Input } from './inputs.js';
import type { Meter } from './meter.js';
import { toPath } from './names.js';
import type { Scheme } from './scheme.js';
import type { Work } from './steps.js';

/** A few long lines take as much memory as this many short ones. */
const LEAST_WEIGHT = 128;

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

export class StepGroup<Step extends Input> {
  /** How much of the pipeline's look-ahead it takes. */
  readonly weight: number;
  private readonly started = new Map<Scheme, Promise<HashedGroup>>();
  private readonly results = new Map<Scheme | undefined, Results>();
  private next = 0;

  constructor(
    private readonly steps: readonly Step[],
    private readonly work: Work<Step>,
    pipeline: Pick<FilePipeline<unknown>, 'hashGroup'>,
  ) {
    const paths = new Map<Scheme, unknown[]>();
    for (const step of steps) {
      const scheme = work.schemeOf(step);
      if (scheme === undefined) continue;
      const path = toPath(step.name);
      if (paths.get(scheme)?.push(path) === undefined) paths.set(scheme, [path]);
    }
    let weight = steps.length;
    for (const [scheme, some] of paths) {
      this.started.set(scheme, pipeline.hashGroup(scheme.setup, some));
      weight += some.length * (FilePolicy.weightOf(scheme.setup.length) - 1);
    }
    this.weight = Math.max(weight, LEAST_WEIGHT);
  }

  /** Goes on until a step has to be waited for. Not async, which would make it slow to compile. */
  private handleReady(meter: Meter): Promise<void> | undefined {
    const { steps, work } = this;
    while (this.next < steps.length) {
      const step = steps[this.next++];
      const results = this.results.get(work.schemeOf(step));
      const waiting = results === undefined ? work.onOther(step) : results.handle(step, work);
      if (waiting !== undefined) return waiting;
      meter.addFile();
    }
    return undefined;
  }

  /** Gives each step to its handler, in order. */
  async finish(meter: Meter): Promise<void> {
    for (const [scheme, group] of this.started)
      this.results.set(scheme, new Results(scheme, await group));
    for (let waiting; (waiting = this.handleReady(meter)) !== undefined;) {
      await waiting;
      meter.addFile();
    }
  }
}

/** Cuts steps into equal parts, each of which is a group at most. */
export function* partsOf<Step>(steps: readonly Step[], work: Work<Step>): Generator<Step[]> {
  const taken = steps.find((step) => work.schemeOf(step) !== undefined);
  const weight = FilePolicy.weightOf((taken && work.schemeOf(taken))?.setup.length ?? 0);
  const size = Math.ceil(steps.length / Math.ceil((steps.length * weight) / FilePolicy.groupSize));
  for (let at = 0; at < steps.length; at += size) yield steps.slice(at, at + size);
}
