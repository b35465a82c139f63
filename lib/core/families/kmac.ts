import type { OwnBuffer } from '#platform';
import {
  type Algorithm,
  rateFor,
  row,
  type Spelling,
  withXofs,
  type Xof,
  xofShape,
} from '../algorithm.js';
import { checkNoSurplus, type Data, type Key } from '../arguments.js';
import { Family } from '../catalogue.js';
import { Computation } from '../computation.js';
import { type Encoding, toLength } from '../encodings.js';
import type { Prefixing } from '../engine.js';
import { hashChecked } from '../hash.js';
import { Hasher } from '../hasher.js';
import { copyState, StateEngine } from '../state-engine.js';
import { latin1Bytes } from '../state/fields.js';
import {
  absorbPadded,
  cshakePrefixing,
  paddedSize,
  rightEncode,
  startCshake,
  writePadded,
} from './sp800-185.js';

/** The algorithms of `KMAC`. */
export type KmacName = Xof<'kmac' | 'kmacxof'>;

export const KMAC_NAME: Uint8Array = /* @__PURE__ */ latin1Bytes('KMAC');

let lastUncustomized: { rate: number; boundLength: number; state: Uint8Array } | undefined;

/** KMAC before its key. Most callers give no customization, so that first block is remembered. */
function unkeyedKmac(rate: number, customization: Uint8Array, boundLength: number): Uint8Array {
  const last = lastUncustomized;
  const isPlain = customization.length === 0;
  if (isPlain && last?.rate === rate && last.boundLength === boundLength)
    return copyState(last.state);
  const state = startCshake(rate, KMAC_NAME, customization, rightEncode(8 * boundLength)).state;
  if (isPlain) lastUncustomized = { rate, boundLength, state: copyState(state) };
  return state;
}

/** `boundLength` is the output length that the result depends on: 0 for KMACXOF. */
export function startKmac(
  rate: number,
  key: Uint8Array,
  customization: Uint8Array,
  boundLength: number,
): StateEngine {
  const engine = new StateEngine(unkeyedKmac(rate, customization, boundLength), true);
  absorbPadded(engine, rate, key);
  return engine;
}

/** `common` is the customization, if all messages share one. */
export function kmacPrefixing(
  rate: number,
  common: Uint8Array | undefined,
  boundLength: number,
): Prefixing {
  if (common !== undefined) {
    return {
      start: unkeyedKmac(rate, common, boundLength),
      size: (key) => paddedSize(rate, key),
      write: (target, at, key) => writePadded(target, at, rate, key),
    };
  }
  const cshake = cshakePrefixing(rate, KMAC_NAME, rightEncode(8 * boundLength));
  return {
    start: cshake.start,
    size: (key, customization) => cshake.size(key, customization) + paddedSize(rate, key),
    write: (target, at, key, customization) =>
      writePadded(target, cshake.write(target, at, key, customization), rate, key),
  };
}

export function kmac(strength: number, isXof = false): Algorithm {
  const rate = rateFor(strength);
  return row(xofShape('kmac', 'KMAC', strength, isXof), {
    bindsLength: !isXof,
    options: ['key', 'length', 'customization'],
    leastLength: isXof ? 0 : 4, // SP 800-185, section 8.4.2
    start: ({ key, customization, length }) =>
      startKmac(rate, key, customization, isXof ? 0 : length),
    prefixing: ({ customization, length }, eachCustomization) =>
      kmacPrefixing(rate, eachCustomization ? undefined : customization, isXof ? 0 : length),
  });
}

type KmacArguments = [
  algorithm: Spelling<KmacName>,
  data: Data,
  length: number,
  key: Key,
  customization?: Data | null,
];

function tagOf(
  [algorithm, data, length, key, customization, ...surplus]: KmacArguments,
  encoding?: Encoding,
): unknown {
  checkNoSurplus(surplus, 'KMAC.digest(algorithm, data, length, key, customization)');
  return hashChecked(kmacs.find(algorithm), data, {
    length: toLength(length),
    key,
    customization: customization ?? undefined,
    encoding,
  });
}

/**
 * KMAC and KMACXOF (SP 800-185). Use a random key of at least 16 bytes for KMAC128, or 32 for KMAC256.
 *
 * @example
 * new KMAC('kmac_128', 32, key, 'my app').update(body).verify(tag);
 */
export class KMAC extends Hasher {
  /** @param length - The tag's length, at least 4. 0 selects KMACXOF, whose output is unrelated. */
  constructor(algorithm: Spelling<KmacName>, length: number, key: Key, customization?: Data | null);
  constructor(
    algorithm: unknown,
    length: unknown,
    key: unknown,
    customization?: unknown,
    ...surplus: unknown[]
  ) {
    checkNoSurplus(surplus, 'new KMAC(algorithm, length, key, customization)');
    super(
      Computation.withLength(kmacs.find(algorithm), length, {
        key,
        customization: customization ?? undefined,
      }),
    );
  }

  /** The tag of one message. */
  static digest(...args: KmacArguments): OwnBuffer {
    return tagOf(args) as OwnBuffer;
  }

  /** `digest` as lower-case hex. */
  static hexdigest(...args: KmacArguments): string {
    return tagOf(args, 'hex') as string;
  }
}

export const kmacs: Family = /* @__PURE__ */ new Family(KMAC, /* @__PURE__ */ withXofs(kmac));
