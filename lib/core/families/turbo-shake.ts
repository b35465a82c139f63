import { type Algorithm, rateFor, row, type Spelling, type Xof, xofShape } from '../algorithm.js';
import { Family } from '../catalogue.js';
import type { AlgorithmOptions } from '../computation.js';
import { Hasher } from '../hasher.js';
import { fromArguments } from './constructor.js';
import { spongeState, StateEngine } from '../state-engine.js';

/** The algorithms of `TurboSHAKE`. */
export type TurboShakeName = Xof<'turboshake'>;

export function turboShake(strength: number): Algorithm {
  return row(xofShape('turboshake', 'TurboSHAKE', strength), {
    options: ['length', 'domain'],
    ranges: { domain: [0x01, 0x7f] },
    start: ({ settings: { domain = 0x1f } }) =>
      new StateEngine(spongeState(rateFor(strength), domain, 12)),
  });
}

/** TurboSHAKE (RFC 9861): SHAKE with 12 rounds in place of 24. */
export class TurboSHAKE extends Hasher {
  /** @param length - The result's length in bytes. 0 selects XOF mode. */
  constructor(
    algorithm: Spelling<TurboShakeName>,
    length: number,
    options?: Pick<AlgorithmOptions, 'domain'>,
  );
  constructor(...args: unknown[]) {
    super(fromArguments(turboShakes, args));
  }
}

export const turboShakes: Family = /* @__PURE__ */ new Family(
  TurboSHAKE,
  /* @__PURE__ */ [128, 256].map(turboShake),
);
