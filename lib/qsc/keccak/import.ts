import type { Algorithm } from '../../algorithms/algorithm.js';
import { type Hasher, revive } from '../../classes/hasher.js';
import { quote, Sha3Error } from '../../errors.js';
import { lazy } from '../../lazy.js';
import { CSHAKE, Digest, KMAC, KPA, QscSponge } from './classes.js';
import { allRows } from './table.js';

const classes: Record<string, abstract new (...args: never) => Hasher> = {
  CSHAKE,
  Digest,
  KMAC,
  KPA,
  QscSponge,
};

function findRow(name: string): Algorithm {
  for (const row of allRows) if (row.name === name) return row;
  throw new Sha3Error(
    'ERR_SHA3_STATE_VERSION',
    `sha3-native/qsc has no algorithm ${quote(name)}. Import this saved state with the entry point that exported it, or with a newer release.`,
  );
}

/**
 * Rebuilds the object of this entry point whose `exportState` gave these bytes, with any hazardous
 * option that it had. Keep states where an attacker cannot change them.
 */
export function importState(state: ArrayBufferView | ArrayBufferLike): Hasher {
  const progress = lazy.stateFormat().readState(state, findRow);
  return revive(classes[progress.setup.algorithm.family], progress);
}
