// Hashes one file on several cores. Each Worker hashes pieces of it to small Parts, which are joined
// here. No memory is shared, so the page needs no cross-origin isolation.
/// <reference lib="dom" />
/* global Worker */

/** @import { PartAlgorithm } from '../../dist/web/parts.mjs' */

/** Small enough that the bar moves smoothly and the Workers end together. Any size is right. */
const PIECE = 2 ** 23;

/** More would only wait for the disk. */
const MOST_WORKERS = 8;

/** A Worker that the browser has ended sends no event, so silence counts as a failure. */
const PATIENCE_MS = 30_000;

/** @type {Worker[]} Kept for the next file, since a Worker takes a while to start. */
const idle = [];

const startWorker = () => new Worker(new URL('worker.mjs', import.meta.url), { type: 'module' });

/**
 * Has a Worker hash one piece, and gives the saved Part.
 * @param {Worker} worker
 * @param {import('./worker.mjs').Job} job
 * @returns {Promise<Uint8Array>}
 */
function ask(worker, job) {
  /** @type {ReturnType<typeof setTimeout>} */
  let timer;
  return new Promise((resolve, reject) => {
    timer = setTimeout(reject, PATIENCE_MS, new Error('A Worker did not answer.'));
    worker.onmessage = ({ data }) =>
      data.saved ? resolve(data.saved) : reject(new Error(data.error));
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error(event.message ?? 'A Worker could not be loaded.'));
    };
    worker.postMessage(job);
  }).finally(() => clearTimeout(timer));
}

/**
 * Gives the same digest as `hashAsync`, in hex.
 * @param {PartAlgorithm} algorithm
 * @param {Blob} file
 * @param {{ signal: AbortSignal, length?: number, threads?: number, onProgress?: (done: number) => void }} options
 */
export async function hashInWorkers(algorithm, file, options) {
  const { signal, length, onProgress, threads = navigator.hardwareConcurrency ?? 2 } = options;
  // Only now, so that a visit with no large file does not load it.
  const { Part } = await import('../../dist/web/parts.mjs');
  signal.throwIfAborted();
  const count = Math.min(threads, MOST_WORKERS, Math.ceil(file.size / PIECE));
  const workers = Array.from({ length: count }, () => idle.pop() ?? startWorker());

  /** @type {InstanceType<typeof Part>[]} In any order. */
  const parts = [];
  let next = 0;
  let done = 0;

  /** Each Worker takes the next piece as soon as it is free. @param {Worker} worker */
  async function keepBusy(worker) {
    while (next < file.size) {
      const offset = next;
      const piece = file.slice(offset, (next += PIECE));
      parts.push(Part.importState(await ask(worker, { algorithm, length, offset, piece })));
      onProgress?.((done += piece.size));
    }
  }

  try {
    const aborted = new Promise((_, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
    });
    await Promise.race([Promise.all(workers.map(keepBusy)), aborted]);
    const digest = Part.join(parts).digest('hex');
    idle.push(...workers);
    return digest;
  } catch (error) {
    for (const worker of workers) {
      worker.onmessage = null; // An answer may be on its way.
      worker.terminate();
    }
    throw error;
  }
}
