import { type Algorithm, Computation, Hasher, setUp } from '../core/extend.js';
import type { Filter } from './modes.js';

/** The algorithm options that the command line can give. */
export type SchemeOptions = Partial<{ length: number; key: Buffer; customization: Buffer }>;

const FLAGS = { length: '--length', key: '--key-file', customization: '--customization' };

/** Why these options cannot go with the algorithm, if they cannot. None is ever ignored. */
export function misfit(algorithm: Algorithm, options: SchemeOptions): string | undefined {
  const { name, leastLength } = algorithm;
  for (const [option, flag] of Object.entries(FLAGS)) {
    if (option in options && !algorithm.options.includes(option)) return `${name} takes no ${flag}`;
  }
  if (algorithm.options.includes('key') && options.key === undefined)
    return `${name} needs --key-file`;
  if ((options.length ?? leastLength) < leastLength)
    return `${name} needs a length of at least ${leastLength}`;
  return undefined;
}

/** The lengths that Perl's sha3sum gives each algorithm, under its number for it. */
export const PERL_ALGORITHMS = new Map([
  ['224', { name: 'sha3-224', length: 28 }],
  ['256', { name: 'sha3-256', length: 32 }],
  ['384', { name: 'sha3-384', length: 48 }],
  ['512', { name: 'sha3-512', length: 64 }],
  ['128000', { name: 'shake128', length: 168 }],
  ['256000', { name: 'shake256', length: 136 }],
]);

/** An algorithm with its options, which hashes one input after another without a new set-up. */
export class Scheme extends Hasher {
  /** TupleHash needs an element's length first, so it gets the whole input at the end. */
  private pieces: Buffer[] = [];

  constructor(
    readonly algorithm: Algorithm,
    readonly options: SchemeOptions,
  ) {
    super(new Computation(setUp(algorithm, options), false));
  }

  start(): void {
    this.pieces = [];
    this.reset();
  }

  append(bytes: Buffer): void {
    if (this.algorithm.takesTuple) this.pieces.push(Buffer.from(bytes));
    else this.update(bytes);
  }

  /** The digest, as hex. */
  finish(rest: Filter['rest']): string {
    if (this.algorithm.takesTuple) this.update(Buffer.concat(this.pieces.splice(0)));
    if (rest === undefined || rest.count === 0) return this.hexdigest();
    const { value, count } = rest;
    const lastByte = this.algorithm.takesHighBits ? value << (8 - count) : value;
    try {
      this.updateBits(Uint8Array.of(lastByte), count);
    } catch (cause) {
      throw new Error(`${this.name} needs a number of bits that is a multiple of 8`, { cause });
    }
    return this.hexdigest();
  }
}
