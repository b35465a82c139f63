import { allFinished } from './abort.js';
import type { Task } from './task.js';

/**
 * Has `count` workers take steps side by side until none is left. The first failure stops them all.
 *
 * @param step - Is told which worker takes it, counted from 0.
 */
export async function runWorkers(
  count: number,
  task: Task,
  hasMore: () => boolean,
  step: (worker: number) => Promise<void>,
): Promise<void> {
  let hasFailed = false;
  const work = async (_: unknown, worker: number): Promise<void> => {
    try {
      while (!hasFailed && hasMore()) {
        task.check();
        await (task.pacer.isDue ? task.pacer.nextTurn : step(worker));
      }
    } catch (error) {
      hasFailed = true;
      throw error;
    }
  };
  if (hasMore()) await allFinished(Array.from({ length: count }, work));
}
