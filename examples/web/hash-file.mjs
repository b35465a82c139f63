// Hashes one file with sha3-native. To learn the package, start here.
import { ALGORITHMS, OTHERS, XOF_BYTES } from './algorithms.mjs';
import { hashInWorkers } from './in-workers.mjs';

/** @import { Algorithm } from './algorithms.mjs' */

// With a bundler, write `import { hashAsync } from 'sha3-native'`. This form lets the page take
// files while the package loads, and say why if a browser cannot run it.
export const library = import('../../dist/web.mjs');

/** From this size on, a file is worth the start of some Workers. */
export const LARGE = 2 ** 25;
/** Parts take up to 0.8% of a file's size in memory, which beyond this is too much for a tab. */
const HUGE = 2 ** 36;

/**
 * Gives the digest in hex.
 * @param {Algorithm} algorithm
 * @param {File} file
 * @param {{ signal: AbortSignal, onProgress?: (done: number) => void }} options
 */
export async function hashFile({ name, isXof }, file, { signal, onProgress }) {
  const options = { signal, onProgress, ...(isXof && { length: XOF_BYTES }) };
  if ((name === 'kt128' || name === 'kt256') && file.size >= LARGE && file.size <= HUGE) {
    try {
      return await hashInWorkers(name, file, options);
    } catch (error) {
      signal.throwIfAborted();
      // The page can do without Workers. If the file is at fault, the call below fails too.
      console.warn('Hashing without Workers.', error);
    }
  }
  const { hashAsync } = await library;
  return hashAsync(name, file, { ...options, encoding: 'hex' });
}

/**
 * Words a failure of `hashFile` for the person who chose the file.
 * @param {unknown} failure
 */
export function explain(failure) {
  const { name, code } = /** @type {Error & { code?: unknown }} */ (failure);
  if (code === 'ERR_SHA3_INPUT_CHANGED')
    return 'This file has changed since you chose it, or may not be read. Choose it again.';
  if (name === 'NotFoundError')
    return 'This file has been moved or deleted since you chose it, or is a folder.';
  return `This file could not be hashed. ${failure}`;
}

/**
 * Finds out whether one of `digests` is right for a small file after all, by another algorithm.
 * @param {File} file
 * @param {string[]} digests
 * @param {AbortSignal} signal
 */
export async function identify(file, digests, signal) {
  /** @param {number} bytes */
  const ofLength = (bytes) => digests.filter((digest) => digest.length === 2 * bytes);
  for (const algorithm of ALGORITHMS) {
    const suspects = algorithm.isXof
      ? digests.filter(({ length }) => length >= 32)
      : ofLength(algorithm.bytes);
    if (suspects.length === 0) continue;
    const output = await hashFile(algorithm, file, { signal });
    const digest = suspects.find((suspect) => output.startsWith(suspect));
    if (digest !== undefined) return { tag: algorithm.label, digest };
  }
  // Most download pages give SHA-2, which the browser has itself.
  for (const tag of /** @type {const} */ (['SHA-1', 'SHA-256', 'SHA-384', 'SHA-512'])) {
    if (ofLength(OTHERS[tag]).length === 0) continue;
    const bytes = new Uint8Array(await crypto.subtle.digest(tag, await file.arrayBuffer()));
    const digest = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
    if (digests.includes(digest)) return { tag, digest };
  }
  return undefined;
}
