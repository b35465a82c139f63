// Absorbs slices of independent messages side by side. They gather for a turn of the event loop, and
// for longer while the threads are busy: the more load, the less each byte costs.
import { kernels, nextTurn } from '#platform';
import { MOST_STATES_A_CALL } from '../kernels.js';
import { Field, Kind, SpongeField } from '../state-engine.js';
import { LANES_TURN_MS, LargestSlice, messagesUnderWay, MostCost } from './policy.js';
import type { Pool } from './pool.js';
import { Queue } from './queue.js';
import type { Task } from './task.js';

/** Work that may become pointless while it waits. */
export interface Ticket {
  /** Throws if the work was dropped, or its bytes have lost their memory. */
  check(): void;
}

interface Request {
  readonly state: Uint8Array;
  readonly bytes: Uint8Array;
  readonly cost: number;
  readonly ticket: Ticket;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

/** Sponges with the same rate and rounds can run side by side. CubeHash fills a register alone. */
const NO_SHAPE = 0;
const shapeOf = (state: Uint8Array): number =>
  state[Field.kind] === Kind.sponge
    ? state[Field.blockSize] * 256 + state[SpongeField.rounds]
    : NO_SHAPE;

const statesOf = (group: Request[]): Uint8Array[] => group.map(({ state }) => state);
const inputsOf = (group: Request[]): Uint8Array[] => group.map(({ bytes }) => bytes);

/** Is asked just before the kernels run, so that one input's trouble never reaches its neighbours. */
function isSound({ ticket, reject }: Request): boolean {
  try {
    ticket.check();
    return true;
  } catch (error) {
    reject(error);
    return false;
  }
}

/** A queue for each shape. The shapes take turns. */
class Waiting {
  length = 0;
  private readonly byShape = new Map<number, Queue<Request>>();

  push(request: Request): void {
    const shape = shapeOf(request.state);
    let queue = this.byShape.get(shape);
    if (queue === undefined) this.byShape.set(shape, (queue = new Queue()));
    queue.push(request);
    this.length++;
  }

  /** Up to `most` of one shape, as far as `costALane` allows. The kernels sort them by length. */
  take(most: number, costALane: number): Request[] {
    const [[shape, queue]] = this.byShape;
    const group = [];
    let room = costALane * (shape === NO_SHAPE ? 1 : kernels.lanes);
    for (let next; room > 0 && group.length < most && (next = queue.shift()) !== undefined;) {
      this.length--;
      if (!isSound(next)) continue;
      group.push(next);
      room -= next.cost;
    }
    this.byShape.delete(shape);
    if (queue.length > 0) this.byShape.set(shape, queue);
    return group;
  }
}

export class Lanes {
  private readonly short = new Waiting();
  private readonly long = new Waiting();
  private isScheduled = false;

  /** @param usesLoop - Whether short slices are hashed on the event loop, as far as a turn allows. */
  constructor(
    private readonly pool: Pick<Pool, 'hasThreads' | 'run'>,
    private idleThreads: number,
    readonly usesLoop: boolean,
    readonly largestSlice: number,
  ) {}

  absorb(state: Uint8Array, bytes: Uint8Array, cost: number, ticket: Ticket): Promise<void> {
    return new Promise((resolve, reject) => {
      const queue = this.usesLoop && cost <= MostCost.onLoopLanes ? this.short : this.long;
      queue.push({ state, bytes, cost, ticket, resolve, reject });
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
    while (this.idleThreads > 0 && long.length > 0) {
      // One for each lane, unless there is a thread for each.
      const most = long.length <= this.idleThreads ? 1 : kernels.lanes;
      void this.runJob(long.take(most, MostCost.laneInJob));
    }
    for (const end = performance.now() + LANES_TURN_MS; short.length > 0;) {
      this.runHere(short.take(MOST_STATES_A_CALL, MostCost.laneOnLoop));
      if (performance.now() > end) break;
    }
    while (this.pool.hasThreads && this.idleThreads > 0 && short.length > 0)
      void this.runJob(short.take(MOST_STATES_A_CALL, MostCost.laneInJob));
    this.schedule();
  };

  private runHere(group: Request[]): void {
    try {
      kernels.absorbMany(statesOf(group), inputsOf(group));
      for (const { resolve } of group) resolve();
    } catch (error) {
      for (const { reject } of group) reject(error);
    }
  }

  private async runJob(group: Request[]): Promise<void> {
    if (group.length === 0) return;
    this.idleThreads--;
    try {
      await this.pool.run(() => {
        const sound = group.filter(isSound);
        return kernels.absorbManyAsync(statesOf(sound), inputsOf(sound));
      });
      for (const { resolve } of group) resolve();
    } catch (error) {
      for (const { reject } of group) reject(error);
    }
    this.idleThreads++;
    this.schedule();
  }
}

let shared: { pool: Pool; lanes: Lanes } | undefined;

/** Where all calls that each hash one message meet. */
export function sharedLanes({ pool }: Task): Lanes {
  if (shared?.pool !== pool)
    shared = { pool, lanes: new Lanes(pool, pool.defaultThreads, true, pool.largestSlice) };
  return shared.lanes;
}

/** Lanes for the many messages of one call, within its `threads`, and how many keep them full. */
export function ownLanes(task: Task): { lanes: Lanes; width: number } {
  const share = { hasThreads: task.pool.hasThreads, run: task.onPool.bind(task) };
  return {
    lanes: new Lanes(share, task.threads, false, LargestSlice.amongMany),
    width: messagesUnderWay(kernels.lanes, task.threads),
  };
}
