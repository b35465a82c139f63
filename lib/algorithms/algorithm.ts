import type { Message } from '../addon.js';
import type { Prefixing } from '../engine/cshake.js';
import { leftEncode } from '../engine/encodings.js';
import type { Engine } from '../engine/engine.js';
import { toBytes } from '../values/data.js';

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

/** One row of the table. */
export interface Algorithm {
  /** The canonical name. */
  readonly name: string;
  /** The name of the class that takes it. */
  readonly family: string;
  readonly defaultLength: number;
  /** The block length, unless a `rate` or a CubeHash `blockSize` setting says otherwise. */
  readonly blockLength: number;
  /** Every option that it takes. `key` is required wherever it is listed. */
  readonly options: readonly string[];
  /** The least and most that each numeric option but `length` may be. */
  readonly ranges?: Readonly<Record<string, readonly [number, number]>>;
  readonly leastLength?: number;
  /** Whether the length is hashed too, so that a shorter result is no prefix of a longer one. */
  readonly bindsLength?: boolean;
  /** Whether its message is a list of elements. */
  readonly takesTuple?: boolean;
  start(parameters: Parameters): Engine;
  /** Lets messages with their own keys, and perhaps customizations, share the lanes. */
  prefixing?(parameters: Parameters, eachCustomization: boolean): Prefixing;
}

/** Appends to a message, or adds one element to a tuple. */
export function append(algorithm: Algorithm, engine: Engine, message: Message): void {
  if (algorithm.takesTuple === true) {
    const element = toBytes(message, 'data');
    beginElement(engine, element.length);
    engine.absorb(element);
  } else {
    engine.absorb(message);
  }
}

export function beginElement(engine: Engine, length: number): void {
  engine.absorb(leftEncode(8 * length));
}
