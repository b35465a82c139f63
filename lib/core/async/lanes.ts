import { kernels, nextTurn } from '#platform';
import { MOST_STATES_A_CALL } from '../kernels.js';
import { Field, Kind, SpongeField } from '../state-engine.js';
import type { Pool } from './pool.js';
import { Queue } from './queue.js';

interface Request {
  readonly state: Uint8Array;
  readonly bytes: Uint8Array;
  /** Its share of the most that a job is given for one message: about two milliseconds. */
  readonly cost: number;
  readonly resolve: (job?: Promise<void>) => void;
}

/** A slice that costs less than this is hashed sooner than it is copied and sent to a thread. */
const MOST_SHORT_COST = 1 / 8;
const LONGEST_TURN_MS = 2;

/** Equal for states that can run side by side, and NaN for one that never can. */
function shapeOf({ state }: Request): number {
  if (state[Field.kind] !== Kind.sponge) return NaN;
  return state[Field.blockSize] * 256 + state[SpongeField.rounds];
}

const statesOf = (group: Request[]): Uint8Array[] => group.map(({ state }) => state);
const inputsOf = (group: Request[]): Uint8Array[] => group.map(({ bytes }) => bytes);

/**
 * Absorbs slices of independent messages side by side. They gather for a turn of the event loop, and
 * for longer while the threads are busy: the more load, the less each byte costs.
 */
export class LaneQueue {
  private readonly short = new Queue<Request>();
  private readonly long = new Queue<Request>();
  private isScheduled = false;

  /** @param usesLoop - Whether short slices are hashed on the event loop, as far as a turn allows. */
  constructor(
    private readonly pool: Pick<Pool, 'hasThreads' | 'run'>,
    private idleThreads: number,
    readonly usesLoop: boolean,
  ) {}

  absorb(state: Uint8Array, bytes: Uint8Array, cost: number): Promise<void> {
    return new Promise((resolve) => {
      const queue = this.usesLoop && cost <= MOST_SHORT_COST ? this.short : this.long;
      queue.push({ state, bytes, cost, resolve });
      this.schedule();
    });
  }

  private schedule(): void {
    const hasWork = this.short.length > 0 || (this.long.length > 0 && this.idleThreads > 0);
    if (this.isScheduled || !hasWork) return;
    this.isScheduled = true;
    nextTurn(this.work);
  }

  private readonly work = (): void => {
    const { short, long } = this;
    this.isScheduled = false;
    while (this.idleThreads > 0 && long.length > 0) this.startJob(this.takeLong());
    for (const end = performance.now() + LONGEST_TURN_MS; short.length > 0;) {
      const group = this.takeShort(1 / 4);
      kernels.absorbMany(statesOf(group), inputsOf(group));
      for (const { resolve } of group) resolve();
      if (performance.now() > end) break;
    }
    while (this.pool.hasThreads && this.idleThreads > 0 && short.length > 0)
      this.startJob(this.takeShort(1));
    this.schedule();
  };

  /** More than there are lanes, since they differ in length. The kernels sort them. */
  private takeShort(costALane: number): Request[] {
    const group = [];
    for (let room = costALane * kernels.lanes; room > 0 && group.length < MOST_STATES_A_CALL;) {
      const next = this.short.shift();
      if (next === undefined) break;
      group.push(next);
      room -= next.cost;
    }
    return group;
  }

  /** One for each lane, unless there is a thread for each. */
  private takeLong(): Request[] {
    const { long } = this;
    const most = long.length <= this.idleThreads ? 1 : kernels.lanes;
    const group = [long.shift() as Request];
    for (let next; group.length < most && (next = long.peek()) !== undefined; long.shift()) {
      if (shapeOf(next) !== shapeOf(group[0])) break;
      group.push(next);
    }
    return group;
  }

  private startJob(group: Request[]): void {
    this.idleThreads--;
    const job = this.pool
      .run(() => kernels.absorbManyAsync(statesOf(group), inputsOf(group)))
      .finally(() => {
        this.idleThreads++;
        this.schedule();
      });
    for (const { resolve } of group) resolve(job);
  }
}
