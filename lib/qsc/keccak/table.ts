import { type Hasher, importWith, Table } from '../../core/extend.js';
import { cshakes, digests, kmacs, kpas, sponges } from './classes.js';
import type { AlgorithmName } from './names.js';

export const table = new Table([digests, cshakes, kmacs, kpas, sponges]);

/** The canonical name of every algorithm that this entry point's functions take. */
export function getHashes(): AlgorithmName[] {
  return table.algorithms.map(({ name }) => name as AlgorithmName);
}

/**
 * Rebuilds the object of this entry point whose `exportState` gave these bytes, with any hazardous
 * option that it had. Keep states where an attacker cannot change them.
 */
export function importState(state: ArrayBufferView | ArrayBufferLike): Hasher {
  return importWith(table, state);
}
