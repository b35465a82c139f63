// The types whose values are bytes. Errors never quote one, which might be a key in the wrong column.
import { binaryToBytes, toBytes } from '../../core/extend.js';
import { readHex } from '../../ethereum/hex.js';
import type { Writer } from '../../ethereum/writer.js';
import { type Coder, Refusal, WORD } from './coder.js';

/** By its tag, for an array from another realm. */
export const isBytes = (value: unknown): value is Uint8Array =>
  ArrayBuffer.isView(value) && Reflect.get(value, Symbol.toStringTag) === 'Uint8Array';

const hasPrefix = (text: string): boolean =>
  text.charCodeAt(0) === 0x30 && (text.charCodeAt(1) | 0x20) === 0x78;

function badHex(text: string, digits: string): Refusal {
  let flaw = `has ${text.length - 2}`;
  if (/\s/.test(text)) flaw = 'has white space or a byte order mark';
  else if (!hasPrefix(text)) flaw = text === '' ? 'is empty' : 'does not start with "0x"';
  else if (/[^0-9a-f]/i.test(text.slice(2))) flaw = 'has a character that is no hex digit';
  return Refusal.ofForm(`must be "0x" and ${digits} hex digits, but ${flaw}`);
}

function toBinary(value: unknown): Uint8Array {
  const expected = 'a "0x…" string or a Uint8Array';
  if (!isBytes(value)) throw Refusal.ofType(expected, value);
  try {
    return binaryToBytes(value, '', expected);
  } catch {
    throw Refusal.ofForm('has no memory: its buffer was transferred or shrunk');
  }
}

/** Nothing is padded: a short value has usually lost digits, and nobody can tell where. */
export function writeExactly(size: number, target: Uint8Array, at: number, value: unknown): void {
  if (typeof value === 'string') {
    if (value.length !== 2 + 2 * size || !hasPrefix(value) || !readHex(value, 2, target, at))
      throw badHex(value, String(2 * size));
    return;
  }
  const bytes = toBinary(value);
  if (bytes.length !== size) throw Refusal.ofForm(`must have ${size} bytes, not ${bytes.length}`);
  target.set(bytes, at);
}

export const fixedBytes = (size: number, offset = 0): Coder => ({
  size: WORD,
  write(writer, at, value) {
    writeExactly(size, writer.bytes, at + offset, value);
  },
});

export const address: Coder = /* @__PURE__ */ fixedBytes(20, WORD - 20);

/** An address and a selector: as 24 bytes, or as an object with both. */
export const externalFunction: Coder = {
  size: WORD,
  write({ bytes }, at, value) {
    if (typeof value === 'object' && value !== null && 'address' in value && 'selector' in value) {
      writeExactly(20, bytes, at, value.address);
      writeExactly(4, bytes, at + 20, value.selector);
    } else {
      writeExactly(24, bytes, at, value);
    }
  },
};

/** Appends a length and padded room for that many bytes, and gives the room's place. */
function reserveCounted(writer: Writer, length: number): number {
  const at = writer.reserve(WORD + WORD * Math.ceil(length / WORD)) + WORD;
  writer.view.setUint32(at - 4, length);
  return at;
}

function appendCounted(writer: Writer, bytes: Uint8Array): void {
  const at = reserveCounted(writer, bytes.length);
  writer.bytes.set(bytes, at);
}

export const dynamicBytes: Coder = {
  size: undefined,
  write(writer, _, value) {
    if (typeof value !== 'string') {
      appendCounted(writer, toBinary(value));
      return;
    }
    if (hasPrefix(value) && value.length % 2 === 0) {
      const at = reserveCounted(writer, value.length / 2 - 1);
      if (readHex(value, 2, writer.bytes, at)) return;
    }
    throw badHex(value, 'an even number of');
  },
};

export const string: Coder = {
  size: undefined,
  write(writer, _, value) {
    if (typeof value !== 'string') throw Refusal.ofType('a string', value);
    appendCounted(writer, toBytes(value, 'value'));
  },
};
