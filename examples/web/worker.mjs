// Hashes the pieces that in-workers.mjs sends. With a bundler, import 'sha3-native/parts'.
/* global self */
import { Part } from '../../dist/web/parts.mjs';

/** @import { PartAlgorithm } from '../../dist/web/parts.mjs' */
/** @typedef {{ algorithm: PartAlgorithm, length?: number, offset: number, piece: Blob }} Job */

/** @param {MessageEvent<Job>} event */
self.onmessage = async ({ data: { algorithm, length, offset, piece } }) => {
  try {
    // A Worker may block, and one long read costs the browser less than the short ones of `updateAsync`.
    const part = new Part(algorithm, { offset, length }).update(await piece.arrayBuffer());
    if (part.size !== piece.size) throw new Error('The file has become shorter.');
    self.postMessage({ saved: part.exportState() });
  } catch (error) {
    // The page would never hear of a rejection that is left unhandled here.
    self.postMessage({ error: String(error) });
  }
};
