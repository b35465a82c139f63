import { type Algorithm, Computation, Hasher, type Setup, setUp } from '../core/extend.js';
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
  readonly setup: Setup;
  /** For an algorithm that needs its input's length first, which a stream tells only by ending. */
  private readonly held: Buffer[] | undefined;

  constructor(
    readonly algorithm: Algorithm,
    readonly options: SchemeOptions,
  ) {
    const setup = setUp(algorithm, options);
    super(new Computation(setup, false));
    this.setup = setup;
    this.held = setup.initial.beginElement === undefined ? undefined : [];
  }

  start(): void {
    this.held?.splice(0);
    this.reset();
  }

  append(bytes: Buffer): void {
    if (this.held === undefined) this.update(bytes);
    else this.held.push(Buffer.from(bytes));
  }

  /** The digest, as hex. */
  finish(rest: Filter['rest']): string {
    if (this.held !== undefined) this.update(Buffer.concat(this.held.splice(0)));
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
