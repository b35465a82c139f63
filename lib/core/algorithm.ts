// What the core knows of an algorithm. The modules of families/ make the rows.
import type { Engine, Prefixing } from './engine.js';

/** Suggests the listed spellings, and accepts any string, such as one read from a setting. */
export type Spelling<Name extends string> = Name | (string & {});
// The types list Node's spellings and the Ruby gem's. At run time case, `-` and `_` are ignored.
export type Size = 224 | 256 | 384 | 512;
type Strength = 128 | 256;
export type Xof<Stem extends string> = `${Stem}${'' | '_'}${Strength}`;

/** The numeric options that were given, such as `blockSize`. */
export type Settings = Readonly<Partial<Record<string, number>>>;

/** An algorithm's checked options. The byte strings are borrowed, and empty where absent. */
export interface Parameters {
  /** The length of the result, or 0 for an object in XOF mode. */
  readonly length: number;
  readonly key: Uint8Array;
  readonly customization: Uint8Array;
  readonly name: Uint8Array;
  readonly settings: Settings;
}

/** An algorithm that is ready for input. One without a key may be shared. */
export interface Setup {
  readonly algorithm: Algorithm;
  readonly settings: Settings;
  readonly length: number;
  /** The engine before any input. Change only clones of it. */
  readonly initial: Engine;
}

/** One row of the table. */
export interface Algorithm {
  /** The canonical name. */
  readonly name: string;
  /** The name of the class that takes it. */
  readonly family: string;
  readonly defaultLength: number;
  readonly blockLength: number;
  /** The setting that changes the block length, if any. */
  readonly blockSetting: string;
  /** Every option that it takes. `key` is required wherever it is listed. */
  readonly options: readonly string[];
  /** The least and most that each numeric option but `length` may be. */
  readonly ranges: Readonly<Record<string, readonly [number, number]>>;
  readonly leastLength: number;
  /** Whether the length is hashed too, so that a shorter result is no prefix of a longer one. */
  readonly bindsLength: boolean;
  /** Whether its objects are XOFs, although their constructor takes no length. */
  readonly isAlwaysXof: boolean;
  /** Whether it pads as SHAKE does when it has neither name nor customization. */
  readonly mayBeShake: boolean;
  /** Whether its message is a list of elements. */
  readonly takesTuple: boolean;
  /** Whether a message's last bits are the high ones of their byte. */
  readonly takesHighBits: boolean;
  readonly start: (parameters: Parameters) => Engine;
  /** Lets messages with their own keys, and perhaps customizations, share the lanes. */
  readonly prefixing:
    ((parameters: Parameters, eachCustomization: boolean) => Prefixing) | undefined;
  /** The last setup that had no key, string or setting, which most calls can use again. */
  lastPlain: Setup | undefined;
}

type Shape = Pick<Algorithm, 'name' | 'family' | 'defaultLength' | 'blockLength'>;

/** Every row has every field, in one order, which keeps the code that reads them fast. */
export function row(
  shape: Shape,
  traits: Partial<Algorithm> & Pick<Algorithm, 'start'>,
): Algorithm {
  return {
    name: shape.name,
    family: shape.family,
    defaultLength: shape.defaultLength,
    blockLength: shape.blockLength,
    blockSetting: '',
    options: [],
    ranges: {},
    leastLength: 0,
    bindsLength: false,
    isAlwaysXof: false,
    mayBeShake: false,
    takesTuple: false,
    takesHighBits: false,
    prefixing: undefined,
    lastPlain: undefined,
    ...traits,
  };
}

/** The rate of a sponge whose capacity is twice `bits`. */
export const rateFor = (bits: number): number => 200 - bits / 4;

export function fixedShape(name: string, family: string, bits: number): Shape {
  return { name, family, defaultLength: bits / 8, blockLength: rateFor(bits) };
}

export function xofShape(stem: string, family: string, strength: number, isXof = false): Shape {
  const name = `${stem}${isXof ? 'xof' : ''}${strength}`;
  return { name, family, defaultLength: strength / 4, blockLength: rateFor(strength) };
}

/** The rows of both strengths, and then those of their XOF variants. */
export function withXofs(make: (strength: number, isXof: boolean) => Algorithm): Algorithm[] {
  return [make(128, false), make(256, false), make(128, true), make(256, true)];
}
