import { binaryToBytes, spongeState, StateEngine } from '../core/extend.js';
import { fromHex } from './hex.js';

const engine = new StateEngine(spongeState(136, 0x01));
engine.freeze();

/**
 * Keccak-256, as a plain Uint8Array. Further arguments are ignored, so `leaves.map(keccak256)` works.
 *
 * @param data - Bytes, or `0x` and an even number of hex digits. Any other string is an error.
 */
export function keccak256(
  data: string | ArrayBufferView | ArrayBufferLike,
): ReturnType<Uint8Array['slice']> {
  const bytes =
    typeof data === 'string'
      ? fromHex(data)
      : binaryToBytes(data, 'data', 'bytes or a "0x…" string');
  const result = new Uint8Array(32);
  result.set(engine.shortDigest(bytes, 32, false) as Uint8Array);
  return result;
}
