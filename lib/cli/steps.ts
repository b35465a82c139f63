// What a run is made of: steps, each of which has a name and ends in a result.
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
