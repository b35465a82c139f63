import { NO_BYTES } from '../../core/extend.js';
import { ciphers } from './native.js';
import type { RcsMode } from './options.js';
import { isWiped, startState, tagLengthOf, usable } from './state.js';

export type { RcsMode };

/**
 * One direction of a tunnel. It works in place on a header, which is the associated data, a text and
 * a tag that lie back to back. The header must hold the text's length, or `qmac` does not protect it.
 */
export class RcsPackets {
  readonly tagLength: number;
  readonly #state: Uint8Array;

  constructor(key: Uint8Array, nonce: Uint8Array, mode: RcsMode) {
    this.#state = startState({ algorithm: 'RCS', mode, key, info: NO_BYTES }, nonce);
    this.tagLength = tagLengthOf(this.#state);
  }

  seal(buffer: Uint8Array, start: number, headerLength: number, textLength: number): void {
    const state = usable(this.#state);
    ciphers.cipherTransformPacket(state, buffer, start, headerLength, textLength, true);
  }

  /** A wrong tag gives false, leaves the buffer as it was and destroys this object. */
  open(buffer: Uint8Array, start: number, headerLength: number, textLength: number): boolean {
    const state = usable(this.#state);
    ciphers.cipherTransformPacket(state, buffer, start, headerLength, textLength, false);
    return !isWiped(state);
  }

  destroy(): void {
    this.#state.fill(0);
  }
}
