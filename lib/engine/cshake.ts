// cSHAKE, and the functions of SP 800-185 that are one cSHAKE call.
import { leftEncode, paddedSize, rightEncode, writePadded } from './encodings.js';
import type { Engine } from './engine.js';
import { copyState, spongeState } from './layout.js';
import { StateEngine } from './state-engine.js';

const SHAKE_SUFFIX = 0x1f;
const CSHAKE_SUFFIX = 0x04;
const KMAC_NAME = Buffer.from('KMAC');
const workspace = new Uint8Array(1024);

/** Absorbs bytepad(encode_string(first) ‖ encode_string(second), rate). */
export function absorbPadded(
  engine: Pick<Engine, 'absorb'>,
  rate: number,
  first: Uint8Array,
  second?: Uint8Array,
): void {
  const size = paddedSize(rate, first, second);
  if (size <= workspace.length) {
    writePadded(workspace, 0, rate, first, second);
    engine.absorb(workspace.subarray(0, size));
    workspace.fill(0, 0, size);
    return;
  }
  const pieces = [leftEncode(rate), leftEncode(8 * first.length), first];
  if (second !== undefined) pieces.push(leftEncode(8 * second.length), second);
  pieces.push(new Uint8Array(pieces.reduce((left, piece) => left - piece.length, size)));
  for (const piece of pieces) engine.absorb(piece);
}

export function startCshake(
  rate: number,
  name: Uint8Array,
  customization: Uint8Array,
  trailer?: readonly number[],
): StateEngine {
  if (name.length === 0 && customization.length === 0)
    return new StateEngine(spongeState(rate, SHAKE_SUFFIX));
  const engine = new StateEngine(spongeState(rate, CSHAKE_SUFFIX, 24, trailer));
  absorbPadded(engine, rate, name, customization);
  return engine;
}

let lastUncustomized: { rate: number; boundLength: number; state: Uint8Array } | undefined;

/** KMAC before its key. Most callers give no customization, so that first block is remembered. */
function unkeyedKmac(rate: number, customization: Uint8Array, boundLength: number): Uint8Array {
  const last = lastUncustomized;
  const isPlain = customization.length === 0;
  if (isPlain && last?.rate === rate && last.boundLength === boundLength)
    return copyState(last.state);
  const state = startCshake(rate, KMAC_NAME, customization, rightEncode(8 * boundLength)).stream;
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

/** For a batch whose messages have their own keys or customizations: what precedes each message. */
export interface Prefixing {
  readonly start: Uint8Array;
  /** Infinity for a message that cannot start from `start`. */
  size(key: Uint8Array, customization: Uint8Array): number;
  write(target: Uint8Array, at: number, key: Uint8Array, customization: Uint8Array): number;
}

export function cshakePrefixing(
  rate: number,
  name: Uint8Array,
  trailer?: readonly number[],
): Prefixing {
  return {
    start: spongeState(rate, CSHAKE_SUFFIX, 24, trailer),
    size: (_, customization) =>
      name.length + customization.length === 0 ? Infinity : paddedSize(rate, name, customization),
    write: (target, at, _, customization) => writePadded(target, at, rate, name, customization),
  };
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
