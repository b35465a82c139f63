import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

const SCRIBBLER = `
const { parentPort, workerData: { view, at, values } } = require('node:worker_threads');
parentPort.postMessage('started');
for (let i = 0; i < 2 ** 32; i++) Atomics.store(view, at, values[i % values.length]);`;

export function sharedCopy(bytes) {
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return copy;
}

function outcomeOf(call) {
  try {
    return call();
  } catch (error) {
    return error.code;
  }
}

/**
 * Repeats `call` while another thread flips `view[at]` between its value and `wrong`, so that some
 * flips fall between a check and a use. Returns the distinct results and error codes.
 */
export async function outcomesWhileScribbled({ view, at, wrong }, call) {
  const workerData = { view, at, values: [view[at], wrong] };
  const worker = new Worker(SCRIBBLER, { eval: true, workerData });
  await once(worker, 'message');
  // On a busy machine the threads take turns, and only a change of outcome shows that they met.
  const changes = [];
  for (let i = 0; i < 200_000 && changes.length < 100; i++) {
    const outcome = outcomeOf(call);
    if (outcome !== changes.at(-1)) changes.push(outcome);
  }
  await worker.terminate();
  return [...new Set(changes)];
}
