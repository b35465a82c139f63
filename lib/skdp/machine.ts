// One end of the protocol, from bytes in to bytes out. Its arguments are already checked.
import { NO_BYTES } from '../core/extend.js';
import { asSkdpError, peerError, type Reason, SkdpError, wireCodeOf } from './errors.js';
import type { Handshake } from './handshake.js';
import { KEEP_ALIVE_LENGTH, Liveness } from './liveness.js';
import {
  checkLength,
  checkSequence,
  Flag,
  type Header,
  HEADER_SIZE,
  join,
  joinAll,
  LAST_SEQUENCE,
  lastPacket,
  readHeader,
} from './packet.js';
import { packetTime, type Settings } from './settings.js';
import type { Tunnel } from './tunnel.js';

/** A packet outside the encryption. Anyone on the path can forge, change or drop one. */
export interface ControlPacket {
  readonly type: 'close' | 'error' | 'keepalive';
  /** The error code of a close or error packet. A normal close has 0. */
  readonly code?: number;
  readonly authenticated: false;
}

/** What some bytes from the peer amounted to. */
export interface Received {
  /** Bytes to send to the peer before any others, even after an error. Often empty. */
  readonly reply: Buffer;
  /** The authenticated plaintext of all packets that were completed, back to back. */
  readonly data: Buffer;
  /** The length of each packet's part of `data`, for peers that send one message a packet. */
  readonly lengths: readonly number[];
  /** The unauthenticated packets among them. */
  readonly control: readonly ControlPacket[];
  /** The failure that ended the session. `data` is what came before it. */
  readonly error: SkdpError | undefined;
}

/** In a tunnel, the reference answers an unknown flag and a wrong echo with a close packet. */
const ANSWERED_BY_CLOSE: readonly Reason[] = ['connection_failure', 'bad_keep_alive'];

/** Memory behind the data that is not worth a copy: more than one packet's header and tag. */
const SPARE_BYTES = 128;

/** A `Received` in the making. Plaintext moves to the front of `bytes`, over packets already read. */
class Intake {
  readonly replies: Uint8Array[] = [];
  readonly lengths: number[] = [];
  readonly control: ControlPacket[] = [];
  #dataLength = 0;

  constructor(readonly bytes: Buffer) {}

  deliver(at: number, length: number): void {
    this.bytes.copyWithin(this.#dataLength, at, at + length);
    this.#dataLength += length;
    this.lengths.push(length);
  }

  result(error: SkdpError | undefined): Received {
    const { bytes, lengths, control } = this;
    // Nothing unauthenticated stays even in the memory behind the result.
    const front = bytes.fill(0, this.#dataLength).subarray(0, this.#dataLength);
    // Backpressure counts only data, so a peer could pin a whole read with each byte of it.
    const data = bytes.length > 2 * front.length + SPARE_BYTES ? join(front) : front;
    return { reply: joinAll(this.replies), data, lengths, control, error };
  }
}

export class Machine {
  readonly liveness = new Liveness();
  tunnel: Tunnel | undefined;
  /** Set only when the handshake has proved it. */
  peerId: string | undefined;
  error: SkdpError | undefined;
  canSend = true;
  canReceive = true;
  #handshake: Handshake | undefined;
  /** The start of a packet. Its header has passed, if it is whole, so this stays small. */
  #partial = NO_BYTES;
  #hasDataAfterClose = false;

  constructor(
    readonly settings: Settings,
    handshake: Handshake,
  ) {
    this.#handshake = handshake;
  }

  receive(chunk: Uint8Array): Received {
    const intake = new Intake(this.canReceive ? join(this.#partial, chunk) : join());
    const ratchets = this.tunnel?.ratchets ?? 0;
    try {
      this.#readPackets(intake);
    } catch (thrown) {
      const error = asSkdpError(thrown);
      const closes = this.tunnel !== undefined && ANSWERED_BY_CLOSE.includes(error.reason);
      intake.replies.push(this.fail(error, closes ? Flag.close : Flag.error));
      return intake.result(error);
    }
    // A server's response leaves only now, so a second request up to here was out of turn.
    if (this.tunnel !== undefined && this.tunnel.ratchets > ratchets)
      this.tunnel.isRatcheting = false;
    return intake.result(undefined);
  }

  #readPackets(intake: Intake): void {
    const { bytes } = intake;
    let now: number | undefined;
    let at = 0;
    while (this.canReceive && bytes.length - at >= HEADER_SIZE) {
      const header = readHeader(bytes, at);
      this.#checkHeader(header);
      const end = at + HEADER_SIZE + header.length;
      if (end > bytes.length) break;
      now ??= this.settings.clock();
      if (this.tunnel?.knows(header.flag)) this.#onSealed(this.tunnel, header, at, now, intake);
      else this.#onPlain(header, bytes.subarray(at, end), now, intake);
      at = end;
    }
    this.#partial = this.canReceive && at < bytes.length ? join(bytes.subarray(at)) : NO_BYTES;
  }

  /** Runs before any of the body is awaited, so that no length is ever trusted. */
  #checkHeader(header: Header): void {
    const { flag } = header;
    if (this.tunnel?.knows(flag)) {
      this.tunnel.checkHeader(header);
    } else if (flag === Flag.error) {
      checkLength(header, 1);
    } else if (this.#isClose(header)) {
      checkLength(header, 1);
      checkSequence(header, LAST_SEQUENCE);
    } else if (this.#handshake !== undefined) {
      this.#handshake.checkHeader(header);
    } else if (flag === Flag.keepAlive) {
      checkLength(header, KEEP_ALIVE_LENGTH);
    } else {
      const isRatchet = flag === Flag.ratchetRequest || flag === Flag.ratchetResponse;
      const hint = isRatchet ? '. It is a ratchet, which both ends must enable.' : '';
      throw new SkdpError('connection_failure', `A packet has the unknown flag ${flag}${hint}`);
    }
  }

  /** In the handshake, anything less than a well-formed close is just a wrong packet. */
  #isClose({ flag, sequence }: Header): boolean {
    return flag === Flag.close && (this.tunnel !== undefined || sequence === LAST_SEQUENCE);
  }

  #onSealed(tunnel: Tunnel, header: Header, at: number, now: number, intake: Intake): void {
    const time = packetTime(this.settings, now);
    const length = tunnel.open(header, intake.bytes, at, time, this.liveness.grace);
    this.liveness.heard(header, time);
    if (header.flag === Flag.data) {
      intake.deliver(at + HEADER_SIZE, length);
      this.#hasDataAfterClose = !this.canSend;
    } else if (header.flag === Flag.ratchetRequest && this.canSend) {
      intake.replies.push(tunnel.sealRatchet(time));
    }
  }

  #onPlain(header: Header, packet: Buffer, now: number, intake: Intake): void {
    const handshake = this.#handshake;
    if (header.flag === Flag.error || header.flag === Flag.close) {
      const type = header.flag === Flag.error ? 'error' : 'close';
      const code = packet[HEADER_SIZE];
      intake.control.push({ type, code, authenticated: false });
      if (type === 'error' || code !== 0 || handshake !== undefined)
        throw peerError(code, handshake !== undefined);
      this.#stopReceiving();
    } else if (handshake === undefined) {
      intake.control.push({ type: 'keepalive', authenticated: false });
      if (this.settings.key.kind === 'server') this.liveness.checkEcho(header, packet);
      else if (this.canSend) intake.replies.push(join(packet));
    } else {
      intake.replies.push(handshake.advance(header, packet, now));
      if (handshake.tunnel === undefined) return;
      this.tunnel = handshake.tunnel;
      this.peerId = handshake.peerId;
      this.#endHandshake();
    }
  }

  /** The transport has no more bytes. Returns the failure, if that is one. */
  receiveEnd(): SkdpError | undefined {
    if (!this.canReceive) return undefined;
    // A peer may answer our close by just hanging up. One that went on sending was cut off.
    if (!this.canSend && !this.#hasDataAfterClose && this.#partial.length === 0) {
      this.#stopReceiving();
      return undefined;
    }
    const when = this.tunnel === undefined ? 'during the handshake' : 'without a close packet';
    this.fail(new SkdpError('receive_failure', `The connection ended ${when}`));
    return this.error;
  }

  /** Returns the close packet. Only a normal close of a tunnel lets the peer's data still arrive. */
  close(reason?: Reason): Buffer {
    if (!this.canSend) return join();
    if (reason !== undefined || this.tunnel === undefined) this.destroy();
    this.canSend = false;
    this.tunnel?.stopSending();
    return lastPacket(Flag.close, reason === undefined ? 0 : wireCodeOf(reason));
  }

  /** Ends the session, and returns the packet that tells the peer, if it is to be told. */
  fail(error: SkdpError, flag: number = Flag.error): Buffer {
    if (!this.canSend && !this.canReceive) return join();
    const code = wireCodeOf(this.#handshake?.reportedFor(error.reason) ?? error.reason);
    const packet = this.canSend && !error.fromPeer ? lastPacket(flag, code) : join();
    this.error = error;
    this.destroy();
    return packet;
  }

  destroy(): void {
    this.#endHandshake();
    this.#stopReceiving();
    this.canSend = false;
    this.tunnel?.stopSending();
  }

  #endHandshake(): void {
    this.#handshake?.wipe();
    this.#handshake = undefined;
  }

  #stopReceiving(): void {
    this.canReceive = false;
    this.#partial = NO_BYTES;
    this.tunnel?.stopReceiving();
  }
}
