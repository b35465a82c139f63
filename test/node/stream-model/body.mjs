// The bytes that every case sends a prefix of, and their digests from node:crypto and @noble/hashes.
import { createHash } from 'node:crypto';
import { references } from '../../support/references.mjs';

export const KiB = 2 ** 10;
export const MiB = 2 ** 20;

export const BODY = createHash('shake128', { outputLength: 12 * MiB })
  .update('stream model')
  .digest();
export const KEY = BODY.subarray(-32);

/** What a hash object holds before it is given a stream. It ends within a block and a leaf. */
export const PREFIX = BODY.subarray(-9000);

export const optionsOf = (algorithm) => (algorithm.includes('mac') ? { key: KEY } : {});

const known = new Map();

/** In hex, for BODY from `start` up to `end`. */
export function digestOf(algorithm, start, end, hasPrefix = false) {
  const name = [algorithm, start, end, hasPrefix].join();
  if (!known.has(name)) {
    const bytes = BODY.subarray(start, end);
    const message = hasPrefix ? Buffer.concat([PREFIX, bytes]) : bytes;
    const digest = references[algorithm](message, optionsOf(algorithm));
    known.set(name, Buffer.from(digest).toString('hex'));
  }
  return known.get(name);
}
