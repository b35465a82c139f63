// How one slice gets into one engine: at once, on the lanes, or in jobs on threads.
import { kernels } from '#platform';
import type { Absorber, Engine, Tree } from '../engine.js';
import { handled } from './abort.js';
import type { Lanes, Ticket } from './lanes.js';
import { MostCost } from './policy.js';
import type { Task } from './task.js';

/** Where a call's slices may go. */
export interface Route {
  readonly task: Task;
  readonly lanes: Lanes;
}

/** Absorbs a slice into a copy of the engine that it was planned for. Gives nothing if that is done. */
export type Step = (copy: Engine) => Promise<void> | undefined;

/** The longest slice that is best absorbed as it comes. */
export function longestAtOnce({ sliceSize, laneState, tree }: Engine, lanes: Lanes): number {
  if (tree !== undefined) return sliceSize * MostCost.leavesWithoutThread;
  const mayFindCompany = laneState !== undefined && lanes.usesLoop;
  return sliceSize * (mayFindCompany ? MostCost.withoutCompany : MostCost.withoutThread);
}

function absorbInOrder(
  absorber: Absorber,
  bytes: Uint8Array,
  mostAtOnce: number,
  { task, lanes }: Route,
  ticket: Ticket,
): Promise<void> | undefined {
  ticket.check();
  const { laneState, sliceSize } = absorber;
  if (bytes.length > mostAtOnce) {
    if (laneState !== undefined)
      return lanes.absorb(laneState, bytes, bytes.length / sliceSize, ticket);
    if (absorber.absorbAsync !== undefined) {
      const absorbAsync = absorber.absorbAsync.bind(absorber);
      return task.onPool(() => {
        ticket.check();
        return absorbAsync(bytes);
      });
    }
  }
  absorber.absorb(bytes);
  return undefined;
}

/** The whole leaves of a slice go to a thread at once, ahead of the slices before it. */
function planLeaves(
  { leafStart, leafSize, chainingLength }: Tree,
  bytes: Uint8Array,
  start: number,
  route: Route,
  ticket: Ticket,
): Step {
  const count = Math.floor((bytes.length - start) / leafSize);
  const end = start + count * leafSize;
  const [head, leaves, tail] = [
    bytes.subarray(0, start),
    bytes.subarray(start, end),
    bytes.subarray(end),
  ];
  const values = new Uint8Array(count * chainingLength);
  const hashLeaves = (): Promise<void> => {
    ticket.check();
    return kernels.hashManyAsync(leafStart.state, leaves, leafSize, values, chainingLength, false);
  };
  const job = count > 0 ? handled(route.task.onPool(hashLeaves)) : undefined;
  const absorbPart = (absorber: Absorber, part: Uint8Array): Promise<void> | undefined =>
    absorbInOrder(absorber, part, absorber.sliceSize * MostCost.withoutThread, route, ticket);

  return async (copy) => {
    const tree = copy.tree as Tree;
    const absorbEdge = async (edge: Uint8Array): Promise<void> => {
      ticket.check();
      const { length } = edge;
      if (length === 0) return;
      await absorbPart(tree.openEdge(), edge);
      tree.advance(length);
    };
    await absorbEdge(head);
    await job;
    if (count > 0) await absorbPart(tree.addLeaves(count, leaves), values);
    await absorbEdge(tail);
  };
}

/** @param ahead - How many bytes the engine will have been given by the time of the step. */
export function planStep(
  engine: Engine,
  bytes: Uint8Array,
  ahead: number,
  route: Route,
  ticket: Ticket,
): Step {
  const { tree } = engine;
  const mostAtOnce = longestAtOnce(engine, route.lanes);
  if (tree === undefined || bytes.length <= mostAtOnce)
    return (copy) => absorbInOrder(copy, bytes, mostAtOnce, route, ticket);
  return planLeaves(tree, bytes, Math.min(tree.untilLeaf(ahead), bytes.length), route, ticket);
}
