// Times contenders in turns within one process, so that all of them meet the same noise.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** @typedef {() => unknown} Work */

setFlagsFromString('--expose-gc');
/** @type {(options: { type: string }) => void} */
const collectGarbage = runInNewContext('gc');

const TURN_MS = 8;
const MOST_TURNS = 41;
const LEAST_TURNS = 7;
const BUDGET_MS = 1500;

/** Keeps results alive, so that no call can be optimized away. */
export let sink = /** @type {unknown} */ (undefined);

/**
 * @param {Work} work
 * @param {boolean} isAsync
 * @param {number} calls
 */
async function millisecondsFor(work, isAsync, calls) {
  const start = performance.now();
  if (isAsync) for (let i = 0; i < calls; i++) sink = await work();
  else repeat(work, calls);
  // Each contender pays for its own garbage, instead of leaving it to the next.
  collectGarbage({ type: 'minor' });
  return performance.now() - start;
}

/**
 * @param {Work} work
 * @param {number} calls
 */
function repeat(work, calls) {
  for (let i = 0; i < calls; i++) sink = work();
}

/**
 * Warms the code up, and finds how many calls fill a turn.
 * @param {Work} work
 */
async function prepare(work) {
  const first = work();
  const isAsync = first instanceof Promise;
  await first;
  let calls = 1;
  const isShort = async () => (await millisecondsFor(work, isAsync, calls)) < TURN_MS;
  for (let warmUps = 0; warmUps < 2; warmUps++) {
    // Twice, since one long turn may be a stall.
    while ((await isShort()) || (await isShort())) calls *= 2;
  }
  return { work, isAsync, calls, times: /** @type {number[]} */ ([]) };
}

/** @param {number[]} values */
export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/**
 * @param {Work[]} works
 * @returns {Promise<number[][]>} For each, the nanoseconds a call took in every turn.
 */
export async function timeInTurns(works) {
  const contenders = [];
  for (const work of works) contenders.push(await prepare(work));
  const deadline = performance.now() + BUDGET_MS;
  for (
    let turn = 0;
    turn < MOST_TURNS && (turn < LEAST_TURNS || performance.now() < deadline);
    turn++
  ) {
    for (const { work, isAsync, calls, times } of contenders) {
      times.push(((await millisecondsFor(work, isAsync, calls)) * 1e6) / calls);
    }
  }
  return contenders.map(({ times }) => times);
}
