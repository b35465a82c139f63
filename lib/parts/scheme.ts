// The algorithm and options that all the parts of one message share.
import {
  type Algorithm,
  type AlgorithmOptions,
  checkOptionNames,
  type KangarooTwelveName,
  kangarooTwelves,
  kernels,
  type Options,
  parallelHashes,
  type ParallelHashName,
  quote,
  readParameters,
  type Setup,
  Sha3Error,
  type Spelling,
  start,
  toInteger,
  type TreeEngine,
  wrongType,
} from '../core/extend.js';
import { KeptLeaf } from './kept-leaf.js';

/** The algorithms that can be hashed in parts. */
export type PartAlgorithm = Spelling<KangarooTwelveName | ParallelHashName>;

/** Their options. Only ParallelHash takes `blockSize`. */
export type OutlineOptions = Pick<AlgorithmOptions, 'length' | 'customization' | 'blockSize'>;

/** So that a few saved bytes cannot ask for gigabytes. */
export const LONGEST_DIGEST = 2 ** 20;

export const lookUp = (name: string): Algorithm | undefined =>
  kangarooTwelves.lookUp(name) ?? parallelHashes.lookUp(name);

const difference = <T extends string | number>(
  name: string,
  mine: T,
  theirs: T,
): string | undefined => (mine === theirs ? undefined : `${name} is ${mine}, not ${theirs}`);

export class Scheme {
  readonly setup: Setup;
  readonly customization: Uint8Array;
  readonly leafStart: KeptLeaf;

  /** From options whose names are checked already. */
  constructor(algorithm: Algorithm, options: Options) {
    const parameters = readParameters(algorithm, options);
    toInteger(parameters.length, 'length', 0, LONGEST_DIGEST);
    this.customization = new Uint8Array(parameters.customization);
    this.setup = start(algorithm, { ...parameters, customization: this.customization });
    this.leafStart = new KeptLeaf(this.tree.leafStart.state);
  }

  /** @param moreNames - The options that the caller takes beside the algorithm's. */
  static of(name: unknown, options: Options, moreNames?: readonly string[]): Scheme {
    if (typeof name !== 'string') throw wrongType('algorithm', 'a name such as "kt128"', name);
    const algorithm = lookUp(name);
    if (algorithm === undefined) {
      throw new Sha3Error(
        'ERR_SHA3_UNSUPPORTED',
        `${quote(name)} cannot be hashed in parts. Use kt128, kt256, parallelhash128 or parallelhash256.`,
      );
    }
    checkOptionNames(options, algorithm.name, algorithm.options, moreNames);
    return new Scheme(algorithm, options);
  }

  /** The algorithm's own engine, before any input. Change only clones of it. */
  get tree(): TreeEngine {
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- both families start one
    return this.setup.initial as TreeEngine;
  }

  /**
   * A leaf's digest does not show its length. KT follows every message with at least one byte, so
   * its last leaf is hashed anew each time. ParallelHash does not, so a short last leaf could pass
   * for a whole one if a part held only its digest.
   */
  get keepsLastLeaf(): boolean {
    return this.setup.algorithm.family === 'ParallelHash';
  }

  /** How many bytes from `offset` on come before a leaf. KT's first 8 KiB are none: the root takes them. */
  untilLeaf(offset: number): number {
    return this.tree.untilLeaf(offset);
  }

  /** Says what makes its leaves' digests unlike those of another scheme, if anything does. */
  leavesDifferFrom(other: Scheme): string | undefined {
    return (
      difference('algorithm', this.setup.algorithm.name, other.setup.algorithm.name) ??
      difference('blockSize', this.tree.leafSize, other.tree.leafSize)
    );
  }

  /** The same for the result. */
  differenceFrom(other: Scheme): string | undefined {
    return (
      this.leavesDifferFrom(other) ??
      difference('length', this.setup.length, other.setup.length) ??
      (kernels.equal(this.customization, other.customization) ? undefined : 'customization differs')
    );
  }
}
