import { type Algorithm, rateFor, row, type Spelling, type Xof, xofShape } from '../algorithm.js';
import { Family } from '../catalogue.js';
import type { AlgorithmOptions } from '../computation.js';
import { Hasher } from '../hasher.js';
import { fromArguments } from './constructor.js';
import { cshakePrefixing, startCshake } from './sp800-185.js';

/** The algorithms of `CSHAKE`. */
export type CshakeName = Xof<'cshake'>;

export function cshake(strength: number): Algorithm {
  const rate = rateFor(strength);
  return row(xofShape('cshake', 'CSHAKE', strength), {
    options: ['length', 'name', 'customization'],
    mayBeShake: true,
    start: ({ name, customization }) => startCshake(rate, name, customization),
    prefixing: ({ name }) => cshakePrefixing(rate, name),
  });
}

/** cSHAKE (SP 800-185): SHAKE with a customization. With both strings empty it is SHAKE. */
export class CSHAKE extends Hasher {
  /** @param length - The result's length in bytes. 0 selects XOF mode. */
  constructor(
    algorithm: Spelling<CshakeName>,
    length: number,
    options?: Pick<AlgorithmOptions, 'name' | 'customization'>,
  );
  constructor(...args: unknown[]) {
    super(fromArguments(cshakes, args));
  }
}

export const cshakes: Family = /* @__PURE__ */ new Family(
  CSHAKE,
  /* @__PURE__ */ [128, 256].map(cshake),
);
