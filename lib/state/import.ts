import type { Algorithm } from '../algorithms/algorithm.js';
import { rawSponge } from '../algorithms/rows.js';
import { table } from '../algorithms/table.js';
import { CubeHash, cubeHashOfSize } from '../classes/cubehash.js';
import { Digest } from '../classes/digest.js';
import { type Hasher, revive } from '../classes/hasher.js';
import { HMAC, KMAC } from '../classes/macs.js';
import { Sponge } from '../classes/sponge.js';
import { CSHAKE, KangarooTwelve, ParallelHash, TupleHash, TurboSHAKE } from '../classes/xofs.js';
import { quote, Sha3Error } from '../errors.js';
import { readState } from './format.js';

const classes: Record<string, abstract new (...args: never) => Hasher> = {
  CSHAKE,
  CubeHash,
  Digest,
  HMAC,
  KangarooTwelve,
  KMAC,
  ParallelHash,
  Sponge,
  TupleHash,
  TurboSHAKE,
};

function findAlgorithm(name: string): Algorithm {
  if (name === rawSponge.name) return rawSponge;
  if (/^cubehash-[1-9]\d*$/.test(name))
    return cubeHashOfSize(Number(name.slice('cubehash-'.length)));
  const algorithm = table.algorithms.find((row) => row.name === name);
  if (algorithm !== undefined) return algorithm;
  throw new Sha3Error(
    'ERR_SHA3_STATE_VERSION',
    `This saved state is of the algorithm ${quote(name)}. Import it with the entry point that exported it, or with a newer release.`,
  );
}

export function importHasher(state: unknown): Hasher {
  const progress = readState(state, findAlgorithm);
  return revive(classes[progress.setup.algorithm.family], progress);
}
