// The classes of the form `new Class(algorithm, length, options)`.
import type {
  CshakeName,
  KangarooTwelveName,
  ParallelHashName,
  Spelling,
  TupleHashName,
  TurboShakeName,
} from '../algorithms/names.js';
import type { AlgorithmOptions } from '../algorithms/parameters.js';
import { table } from '../algorithms/table.js';
import { checkNoSurplus } from '../values/check.js';
import { Hasher } from './hasher.js';
import type { Progress } from './progress.js';
import { beginWithLength, toClassOptions } from './setup.js';

function beginFamily(family: string, [name, length, options, ...surplus]: unknown[]): Progress {
  checkNoSurplus(surplus, `new ${family}(algorithm, length, options)`);
  const algorithm = table.find(name, family);
  return beginWithLength(algorithm, length, toClassOptions(algorithm, options));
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
    super(beginFamily('CSHAKE', args));
  }
}

/** TupleHash (SP 800-185). Each `update` is one element, so ("ab", "c") and ("a", "bc") differ. */
export class TupleHash extends Hasher {
  /** @param length - The result's length in bytes. 0 selects TupleHashXOF. */
  constructor(
    algorithm: Spelling<TupleHashName>,
    length: number,
    options?: Pick<AlgorithmOptions, 'customization'>,
  );
  constructor(...args: unknown[]) {
    super(beginFamily('TupleHash', args));
  }
}

/** ParallelHash (SP 800-185): NIST's tree hash, whose leaves run on the vector lanes. */
export class ParallelHash extends Hasher {
  /** @param length - The result's length in bytes. 0 selects ParallelHashXOF. */
  constructor(
    algorithm: Spelling<ParallelHashName>,
    length: number,
    options?: Pick<AlgorithmOptions, 'blockSize' | 'customization'>,
  );
  constructor(...args: unknown[]) {
    super(beginFamily('ParallelHash', args));
  }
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
    super(beginFamily('TurboSHAKE', args));
  }
}

/** KT128 and KT256 (RFC 9861): a tree hash over TurboSHAKE, and the fastest choice for long input. */
export class KangarooTwelve extends Hasher {
  /** @param length - The result's length in bytes. 0 selects XOF mode. */
  constructor(
    algorithm: Spelling<KangarooTwelveName>,
    length: number,
    options?: Pick<AlgorithmOptions, 'customization'>,
  );
  constructor(...args: unknown[]) {
    super(beginFamily('KangarooTwelve', args));
  }
}
