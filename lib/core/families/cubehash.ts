import { kernels } from '#platform';
import { type Algorithm, row, type Settings, type Size } from '../algorithm.js';
import { checkNoSurplus, toInteger } from '../arguments.js';
import { Family } from '../catalogue.js';
import { type AlgorithmOptions, Computation, toClassOptions } from '../computation.js';
import { rangeError } from '../errors.js';
import { Hasher } from '../hasher.js';
import { allocateState, CubeField, Field, Kind, StateEngine } from '../state-engine.js';

/** CubeHash at its four usual sizes. */
export type CubeHashName = `cubehash${'-' | '_'}${Size}`;

function startCubeHash(digestLength: number, settings: Settings): StateEngine {
  const {
    rounds = 16,
    blockSize = 32,
    initRounds = 10 * rounds,
    finalRounds = 10 * rounds,
  } = settings;
  const state = allocateState();
  state[Field.kind] = Kind.cubeHash;
  state[Field.blockSize] = blockSize;
  state[CubeField.digestLength] = digestLength;
  const fields = new DataView(state.buffer, state.byteOffset);
  fields.setUint16(CubeField.rounds, rounds, true);
  fields.setUint16(CubeField.initRounds, initRounds, true);
  fields.setUint16(CubeField.finalRounds, finalRounds, true);
  kernels.startCubeHash(state);
  return new StateEngine(state);
}

const rows: Algorithm[] = [];

function cubeHash(value: unknown): Algorithm {
  const bits = toInteger(value, 'bits', 8, 512);
  if (bits % 8 !== 0) throw rangeError(`bits must be a multiple of 8, not ${bits}`);
  const shape = {
    name: `cubehash-${bits}`,
    family: 'CubeHash',
    defaultLength: bits / 8,
    blockLength: 32,
  };
  return (rows[bits / 8] ??= row(shape, {
    options: ['rounds', 'blockSize', 'initRounds', 'finalRounds'],
    ranges: {
      rounds: [1, 1024],
      blockSize: [1, 128],
      initRounds: [1, 10_240],
      finalRounds: [1, 10_240],
    },
    blockSetting: 'blockSize',
    takesHighBits: true,
    start: ({ settings }) => startCubeHash(bits / 8, settings),
  }));
}

/**
 * Bernstein's CubeHash i+r/b+f-h, which is not a standard. The default is CubeHash16/32 of the SHA-3
 * competition's second round. Members with fewer rounds are for compatibility, not security.
 *
 * @example
 * new CubeHash(512, { initRounds: 16, finalRounds: 32 }); // the final proposal, 16+16/32+32-512
 */
export class CubeHash extends Hasher {
  /** @param bits - The digest's size: a multiple of 8, from 8 to 512. */
  constructor(
    bits: number,
    options?: Pick<AlgorithmOptions, 'rounds' | 'blockSize' | 'initRounds' | 'finalRounds'>,
  );
  constructor(bits: unknown, options?: unknown, ...surplus: unknown[]) {
    checkNoSurplus(surplus, 'new CubeHash(bits, options)');
    const algorithm = cubeHash(bits);
    super(Computation.of(algorithm, toClassOptions(algorithm, options)));
  }
}

export const cubeHashes: Family = /* @__PURE__ */ new Family(
  CubeHash,
  /* @__PURE__ */ [224, 256, 384, 512].map(cubeHash),
  {
    unlisted: (name) =>
      /^cubehash-[1-9]\d*$/.test(name)
        ? cubeHash(Number(name.slice('cubehash-'.length)))
        : undefined,
  },
);
