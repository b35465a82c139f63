// What the functions of SP 800-185 share: its encodings (section 2.3), and cSHAKE's first blocks.
// Bit lengths pass 2^32, so nothing here uses shifts.
import type { Engine, Prefixing } from '../engine.js';
import { spongeState, StateEngine } from '../state-engine.js';

/** The fewest digits, and at least one. */
export function bigEndian(value: number): number[] {
  if (value < 256) return [value];
  const digits = bigEndian(Math.floor(value / 256));
  digits.push(value % 256);
  return digits;
}

export function rightEncode(value: number): number[] {
  const digits = bigEndian(value);
  digits.push(digits.length);
  return digits;
}

function leftEncodedSize(value: number): number {
  let size = 2;
  for (let limit = 256; value >= limit; limit *= 256) size++;
  return size;
}

/** Each `write` function returns the offset after what it wrote. */
function writeLeftEncoded(target: Uint8Array, at: number, value: number): number {
  const digits = leftEncodedSize(value) - 1;
  target[at] = digits;
  for (let i = digits, rest = value; i > 0; i--, rest = Math.floor(rest / 256))
    target[at + i] = rest % 256;
  return at + digits + 1;
}

export function leftEncode(value: number): Uint8Array {
  const bytes = new Uint8Array(leftEncodedSize(value));
  writeLeftEncoded(bytes, 0, value);
  return bytes;
}

export function encodedStringSize(bytes: Uint8Array): number {
  return leftEncodedSize(8 * bytes.length) + bytes.length;
}

export function writeEncodedString(target: Uint8Array, at: number, bytes: Uint8Array): number {
  const start = writeLeftEncoded(target, at, 8 * bytes.length);
  target.set(bytes, start);
  return start + bytes.length;
}

/** The size of bytepad over one or two encoded strings. */
export function paddedSize(rate: number, first: Uint8Array, second?: Uint8Array): number {
  const size =
    2 + encodedStringSize(first) + (second === undefined ? 0 : encodedStringSize(second));
  return Math.ceil(size / rate) * rate;
}

export function writePadded(
  target: Uint8Array,
  at: number,
  rate: number,
  first: Uint8Array,
  second?: Uint8Array,
): number {
  let next = writeEncodedString(target, writeLeftEncoded(target, at, rate), first);
  if (second !== undefined) next = writeEncodedString(target, next, second);
  const end = at + paddedSize(rate, first, second);
  target.fill(0, next, end);
  return end;
}

const SHAKE_SUFFIX = 0x1f;
export const CSHAKE_SUFFIX = 0x04;
const workspace = /* @__PURE__ */ new Uint8Array(1024);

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
