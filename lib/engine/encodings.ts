// The encodings of SP 800-185, section 2.3. Bit lengths pass 2^32, so nothing here uses shifts.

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
