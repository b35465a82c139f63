import type { Algorithm } from '../algorithm.js';
import type { Family, Table } from '../catalogue.js';
import { quote, Sha3Error } from '../errors.js';
import { type Hasher, revive } from '../hasher.js';
import { readState } from './format.js';

function findSaved({ families }: Table, name: string): [Algorithm, Family] {
  for (const family of families) {
    const algorithm =
      family.algorithms.find((row) => row.name === name) ?? family.others.unlisted?.(name);
    if (algorithm !== undefined) return [algorithm, family];
  }
  throw new Sha3Error(
    'ERR_SHA3_STATE_VERSION',
    `This saved state is of the algorithm ${quote(name)}. Import it with the entry point that exported it, or with a newer release.`,
  );
}

/** Rebuilds an object of one of the table's classes. */
export function importWith(table: Table, state: unknown): Hasher {
  const computation = readState(state, (name) => findSaved(table, name)[0]);
  const [, { hashClass }] = findSaved(table, computation.setup.algorithm.name);
  return revive(hashClass, computation) as Hasher;
}
