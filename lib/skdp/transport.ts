import type { Socket } from 'node:net';
import { checkMemory, Sha3Error } from '../core/extend.js';
import { SkdpError } from './errors.js';
import { joinAll } from './packet.js';
import { Spacing } from './spacing.js';

export type Callback = (error?: Error | null) => void;

/** The most plaintext sealed at once, so that packets get their time shortly before they leave. */
const SLICE_SIZE = 2 ** 16;
/** Writes to a fast peer complete at once, so other connections get a turn after this many bytes. */
const BYTES_A_TURN = 2 ** 18;
/** How long a peer has to read our last packet. Closing over unread input would reset it away. */
const LINGER_MS = 1000;
/** An honest peer has one keep-alive and one ratchet outstanding, and so never comes near this. */
const MOST_UNSENT_REPLY_BYTES = 2 ** 18;

/** A system error as a Sha3Error with the same code and details. */
export function networkError(error: NodeJS.ErrnoException): Sha3Error {
  const { code = 'ERR_SHA3_SKDP_TRANSMIT_FAILURE', message } = error;
  // When every address of a name refuses, Node's error has no message.
  const wrapped = new Sha3Error(code, message || `connect ${code}`, { cause: error });
  return Object.assign(wrapped, error);
}

/** Cuts long chunks and joins short ones, so that packets are full. Throws if one has lost memory. */
export function* slicesOf(
  chunks: readonly Buffer[],
  sizes: readonly number[],
): Generator<Buffer, undefined> {
  const merge = (parts: Buffer[]): Buffer => (parts.length === 1 ? parts[0] : joinAll(parts));
  const parts: Buffer[] = [];
  let room = SLICE_SIZE;
  for (const [i, chunk] of chunks.entries()) {
    for (let at = 0; at < sizes[i];) {
      checkMemory(chunk, sizes[i]);
      const part = chunk.subarray(at, at + room);
      parts.push(part);
      at += part.length;
      room -= part.length;
      if (room > 0) break;
      yield merge(parts.splice(0));
      room = SLICE_SIZE;
    }
  }
  if (parts.length > 0) yield merge(parts);
}

/** The writing side of a TCP connection. */
export class Transport {
  #unsentReplyBytes = 0;
  #bytesThisTurn = 0;
  readonly #spacing: Spacing;

  constructor(
    readonly tcp: Socket,
    gap: number,
  ) {
    this.#spacing = new Spacing(gap);
    tcp.once('close', () => {
      this.#spacing.stop();
    });
  }

  /** Calls back when the system has taken all the bytes. */
  write(bytes: Buffer, callback: Callback): void {
    const onWritten: Callback = (error) => {
      // After a reset, `error` says only that the stream is destroyed.
      const failure = this.tcp.errored ?? error;
      this.#bytesThisTurn += bytes.length;
      if (failure) callback(networkError(failure));
      else if (this.#bytesThisTurn < BYTES_A_TURN) callback();
      else {
        this.#bytesThisTurn = 0;
        setImmediate(callback);
      }
    };
    this.#spacing.add(bytes, () => this.tcp.write(bytes, onWritten));
  }

  /** A peer that has gone needs no close packet, so this never fails. */
  end(closePacket: Buffer, callback: Callback): void {
    this.#spacing.add(closePacket, () => {
      this.tcp.end(closePacket, () => {
        callback();
      });
    });
  }

  /** Sends bytes of the protocol's own, which no backpressure holds back. */
  reply(bytes: Buffer): void {
    const { length } = bytes;
    if (length === 0 || !this.tcp.writable) return;
    if (this.#unsentReplyBytes > MOST_UNSENT_REPLY_BYTES)
      throw new SkdpError('transmit_failure', 'The peer asks for replies but does not read them');
    this.#unsentReplyBytes += length;
    this.#spacing.add(bytes, () => this.tcp.write(bytes, () => (this.#unsentReplyBytes -= length)));
  }

  /** Sends `lastWords`, and closes when the peer does or has had its time. */
  hangUp(lastWords: Buffer): void {
    const { tcp } = this;
    if (tcp.destroyed) return;
    if (tcp.pending) {
      tcp.destroy();
      return;
    }
    this.#spacing.add(lastWords, () => tcp.writable && tcp.end(lastWords));
    tcp.resume();
    const timer = setTimeout(() => tcp.destroy(), LINGER_MS).unref();
    tcp.once('close', () => {
      clearTimeout(timer);
    });
  }
}
