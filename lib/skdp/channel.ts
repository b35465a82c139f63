import { RcsPackets } from '../qsc/ciphers/rcs-packets.js';
import { SkdpError } from './errors.js';
import { HEADER_SIZE, LONGEST_BODY, writeHeader } from './packet.js';
import type { MacMode } from './settings.js';

export const NONCE_SIZE = 32;

/** One direction of a tunnel: its cipher and its count of packets. */
export class Channel {
  /** Of the next packet. A channel's first is an establish request or response. */
  sequence = 2;
  /** The room for a tag. A shorter tag is followed by filler. */
  readonly #tagRoom: number;
  readonly #mac: MacMode;
  #cipher: RcsPackets;

  /** Wipes `keyAndNonce`. */
  constructor(keyAndNonce: Buffer, mac: MacMode) {
    this.#tagRoom = keyAndNonce.length - NONCE_SIZE;
    this.#mac = mac;
    this.#cipher = this.#start(keyAndNonce);
  }

  #start(keyAndNonce: Buffer): RcsPackets {
    const key = keyAndNonce.subarray(0, -NONCE_SIZE);
    const cipher = new RcsPackets(key, keyAndNonce.subarray(-NONCE_SIZE), this.#mac);
    keyAndNonce.fill(0);
    return cipher;
  }

  /** Wipes `keyAndNonce`. */
  rekey(keyAndNonce: Buffer): void {
    this.#cipher.destroy();
    this.#cipher = this.#start(keyAndNonce);
  }

  /** Makes as many packets as `text` needs, and at least one. */
  seal(flag: number, time: number, text: Uint8Array): Buffer {
    const tagRoom = this.#tagRoom;
    const longest = LONGEST_BODY - tagRoom;
    const count = Math.ceil(text.length / longest) || 1;
    const packets = Buffer.allocUnsafeSlow(text.length + count * (HEADER_SIZE + tagRoom));
    const filler = tagRoom - this.#cipher.tagLength;
    for (let at = 0, from = 0; at < packets.length; from += longest) {
      const size = Math.min(longest, text.length - from);
      writeHeader(packets, at, { flag, length: size + tagRoom, sequence: this.sequence++, time });
      packets.set(text.subarray(from, from + size), at + HEADER_SIZE);
      this.#cipher.seal(packets, at, HEADER_SIZE, size);
      at += HEADER_SIZE + size + tagRoom;
      if (filler > 0) packets.fill(0, at - filler, at);
    }
    return packets;
  }

  /** Decrypts the packet at `at` in place, and returns the length of its text. */
  open(bytes: Buffer, at: number, bodyLength: number, hint = ''): number {
    const size = bodyLength - this.#tagRoom;
    if (!this.#cipher.open(bytes, at, HEADER_SIZE, size))
      throw new SkdpError('cipher_auth_failure', `A packet failed authentication${hint}`);
    this.sequence++;
    return size;
  }

  destroy(): void {
    this.#cipher.destroy();
  }
}
