import type {
  AlgorithmOptions as CoreOptions,
  BatchOptions as CoreBatchOptions,
} from '../../core/extend.js';

/** Options that give QSC's results where those are not the standard's. Both default to false. */
export interface HazardOptions {
  /**
   * KMAC: pads as QSC does. At a few message lengths in every block the tag is then not the
   * standard one, and is also the tag of the same message with a zero byte added or removed.
   */
  hazardousForgeablePadding?: boolean | undefined;
  /** cSHAKE: does not become SHAKE when `name` and `customization` are empty, as in QSC's stateful form. */
  hazardousEmptyPrefix?: boolean | undefined;
}

type Names = 'length' | 'key' | 'customization' | 'name';

/** The options of the algorithms. Passing one that an algorithm does not take is an error. */
export interface AlgorithmOptions extends Pick<CoreOptions, Names>, HazardOptions {}

/** The same, where a key or customization may also be given for each message. */
export interface BatchOptions extends Pick<CoreBatchOptions, Names>, HazardOptions {}

/** The parameters of a sponge on QSC's permutation. */
export interface QscSpongeOptions {
  /** Bytes in a block: 168, 136 or 72, for the strengths 128, 256 and 512. */
  rate: number;
  /** The first padding byte, 0x01 to 0x7f, which QSC calls the domain. */
  suffix: number;
  /** An even number from 12 to 48. Default 24. They are the first rounds, not FIPS 202's last. */
  rounds?: number | undefined;
}
