import { binaryToBytes, typeError, wrongType } from '../core/extend.js';
import { hashEach } from './batch.js';
import { readHex } from './hex.js';
import { keccak256 } from './keccak256.js';
import { digestsToHex } from './text.js';
import type { Writer } from './writer.js';

/** Longer bytes are hashed where they lie, and not copied. */
const LONGEST_COPIED = 2 ** 20;

function appendHex(writer: Writer, text: string, index: number): void {
  if (text.startsWith('0x') && text.length % 2 === 0) {
    const at = writer.reserve(text.length / 2 - 1);
    if (readHex(text, 2, writer.bytes, at)) return;
  }
  throw typeError(
    'ERR_SHA3_MALFORMED_INPUT',
    `inputs[${index}] is a string, so it must be "0x" and an even number of hex digits. ` +
      'To hash text, pass new TextEncoder().encode(text).',
  );
}

/** Builds the input's name only for an error: for every input it would cost more than the hash. */
function bytesOf(input: unknown, index: number): Uint8Array {
  try {
    return binaryToBytes(input, '', '');
  } catch {
    return binaryToBytes(input, `inputs[${index}]`, 'bytes or a "0x…" string');
  }
}

/**
 * Keccak-256 of each input, as `0x` and 64 hex digits.
 *
 * @param inputs - Each is bytes, or `0x` and an even number of hex digits, as for `keccak256`.
 */
export function keccak256Many(
  inputs: readonly (string | ArrayBufferView | ArrayBufferLike)[],
): `0x${string}`[] {
  if (!Array.isArray(inputs)) throw wrongType('inputs', 'an array', inputs);
  const ofLongInputs = new Map<number, Uint8Array>();
  const digests = hashEach(inputs.length, (writer, index) => {
    const input: unknown = inputs[index];
    if (typeof input === 'string') {
      appendHex(writer, input, index);
      return;
    }
    const bytes = bytesOf(input, index);
    if (bytes.length > LONGEST_COPIED) ofLongInputs.set(index, keccak256(bytes));
    else writer.append(bytes);
  });
  for (const [index, digest] of ofLongInputs) digests.set(digest, 32 * index);
  return digestsToHex(digests);
}
